package io.medley.tables.excel;

import io.medley.tables.input.Folder;
import io.medley.tables.input.TemporaryCopy;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import javax.xml.stream.XMLEventFactory;
import javax.xml.stream.XMLEventReader;
import javax.xml.stream.XMLEventWriter;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLOutputFactory;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.events.Attribute;
import javax.xml.stream.events.StartElement;
import javax.xml.stream.events.XMLEvent;

/** The workbook library fails on cells of the type "d", a date in ISO form, so they become text. */
final class IsoDates {
  private static final XMLEventFactory EVENTS = XMLEventFactory.newFactory();

  private IsoDates() {}

  /** A copy of the workbook with these sheets changed. They must have passed the limits. */
  static Path asText(Path file, Folder zip, List<Folder.Entry> sheets) throws IOException {
    Path copy = TemporaryCopy.of(zip.name(), () -> Files.newInputStream(file));
    try (Folder.Access original = zip.access();
        FileSystem parts = FileSystems.newFileSystem(copy, Map.of("useTempFile", true))) {
      for (Folder.Entry sheet : sheets) {
        try (InputStream in = original.open(sheet);
            OutputStream out = Files.newOutputStream(parts.getPath(sheet.stored()))) {
          XMLEventReader xml = XMLInputFactory.newFactory().createXMLEventReader(in);
          XMLEventWriter changed = XMLOutputFactory.newFactory().createXMLEventWriter(out, "UTF-8");
          while (xml.hasNext()) {
            XMLEvent event = xml.nextEvent();
            changed.add(event.isStartElement() ? asText(event.asStartElement()) : event);
          }
          changed.close();
        }
      }
    } catch (XMLStreamException e) {
      throw SheetRows.damaged(e);
    }
    return copy;
  }

  private static StartElement asText(StartElement element) {
    List<Attribute> attributes = new ArrayList<>();
    element.getAttributes().forEachRemaining(attributes::add);
    attributes.replaceAll(
        one ->
            one.getName().getLocalPart().equals("t") && one.getValue().equals("d")
                ? EVENTS.createAttribute("t", "str")
                : one);
    return EVENTS.createStartElement(
        element.getName(), attributes.iterator(), element.getNamespaces());
  }
}

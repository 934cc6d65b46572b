package io.medley.tables.excel;

import io.medley.tables.input.Folder;
import io.medley.tables.input.ReadLimits;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;

/** The workbook library has no limits of its own, so its XML is checked before it gets it. */
final class WorkbookLimits {
  private static final int DEEPEST = 50;
  private static final int MOST_CELLS_IN_A_ROW = 16_384;
  private static final int LONGEST_NUMBER = 400;
  private static final Pattern CELL_ADDRESS = Pattern.compile("[A-Za-z]{1,3}[0-9]{1,9}");

  /** The parts that the library holds in memory, in about twice their size. */
  private static final Pattern HELD =
      Pattern.compile("(?i)(sharedStrings|styles|workbook|\\[Content_Types\\])\\.xml(\\.rels)?");

  private int depth;
  private int cells;
  private long rowLength;
  private int numberLength;
  private boolean numericCell;
  private boolean inNumber;
  private boolean anyIsoDate;

  private WorkbookLimits() {}

  /** Returns the parts that have dates in ISO form, since this reading comes across them anyway. */
  static List<Folder.Entry> check(Folder zip) throws IOException {
    List<Folder.Entry> withIsoDates = new ArrayList<>();
    try (Folder.Access access = zip.access()) {
      for (Folder.Entry part : zip.entries()) {
        boolean held = HELD.matcher(part.fileName()).matches();
        if (held) {
          ReadLimits.checkHeld("its " + part.fileName(), 2 * part.size());
        }
        if (held || part.parent().equals("worksheets")) {
          try (InputStream in = access.open(part)) {
            checkTextLengths(in);
          }
          try (InputStream in = access.open(part)) {
            WorkbookLimits limits = new WorkbookLimits();
            limits.checkStructure(in);
            if (limits.anyIsoDate) {
              withIsoDates.add(part);
            }
          }
        }
      }
    }
    return withIsoDates;
  }

  /** Comes first, since an XML parser holds each text whole. */
  private static void checkTextLengths(InputStream xml) throws IOException {
    byte[] buffer = new byte[1 << 16];
    int sinceTag = 0;
    for (int count = xml.read(buffer); count >= 0; count = xml.read(buffer)) {
      for (int i = 0; i < count; i++) {
        sinceTag = buffer[i] == '<' ? 0 : sinceTag + 1;
      }
      refuseIf(sinceTag > ReadLimits.ROW_BYTES, "a cell is longer than the limit of 4 MB");
    }
  }

  private void checkStructure(InputStream in) throws IOException {
    XMLInputFactory factory = XMLInputFactory.newFactory();
    factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
    factory.setProperty(XMLInputFactory.IS_SUPPORTING_EXTERNAL_ENTITIES, false);
    try {
      XMLStreamReader xml = factory.createXMLStreamReader(in);
      while (xml.hasNext()) {
        switch (xml.next()) {
          case XMLStreamConstants.START_ELEMENT -> start(xml);
          case XMLStreamConstants.END_ELEMENT -> end();
          case XMLStreamConstants.CHARACTERS, XMLStreamConstants.CDATA -> text(xml.getTextLength());
          case XMLStreamConstants.DTD ->
              throw new IOException("it has a DOCTYPE, which no workbook has");
          default -> {}
        }
      }
    } catch (XMLStreamException e) {
      throw SheetRows.damaged(e);
    }
  }

  private void start(XMLStreamReader xml) throws IOException {
    refuseIf(++depth > DEEPEST, "its XML is nested deeper than the limit of " + DEEPEST);
    // A shared text is a child of the top element, and has the limit of a row.
    if (xml.getLocalName().equals("row") || depth <= 2) {
      cells = 0;
      rowLength = 0;
    } else if (xml.getLocalName().equals("c")) {
      String address = xml.getAttributeValue(null, "r");
      refuseIf(
          ++cells > MOST_CELLS_IN_A_ROW
              || (address != null && !CELL_ADDRESS.matcher(address).matches()),
          "a row has more cells than Excel's limit of 16,384");
      String type = xml.getAttributeValue(null, "t");
      anyIsoDate |= "d".equals(type);
      numericCell = type == null || type.equals("n");
    }
    inNumber = numericCell && xml.getLocalName().equals("v");
    numberLength = 0;
  }

  private void end() {
    depth--;
    inNumber = false;
  }

  private void text(int length) throws IOException {
    rowLength += length;
    numberLength += inNumber ? length : 0;
    refuseIf(rowLength > ReadLimits.ROW_BYTES, "a row is longer than the limit of 4 MB");
    refuseIf(
        numberLength > LONGEST_NUMBER,
        "a number has more digits than the limit of " + LONGEST_NUMBER);
  }

  private static void refuseIf(boolean beyondLimit, String why) throws IOException {
    if (beyondLimit) {
      throw new IOException(why);
    }
  }
}

package io.medley.tables;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import io.medley.schemas.Item;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Attributes, availability, groups, and items that have several rows. */
class ShopExportsTest {
  @TempDir Path folder;

  @Test
  void columnsThatAreLeftBecomeTypedAttributes() throws IOException {
    Loaded read =
        read(
            """
            id;title;Regular price (EUR);releaseYear;Zip;On sale?;Added;countries;Place;notes_long;Unnamed: 0
            a;A;1.219,50;1999;01234;yes;31.01.2030;DE;Paris, France;%s;0
            b;B;7,25 EUR;2001;98765;no;01.02.2030 12:30;DE, FR;Oslo, Norway;%<s;1
            c;C;tbd;;;;;;;;2
            """
                .formatted("word ".repeat(50)));

    assertThat(read.description())
        .contains(
            "attributes = regular_price (number), releaseYear (number), zip (text), on_sale (yes or no), added (time), countries (list of text), place (text)",
            "not used: notes_long, Unnamed: 0");
    assertThat(read.item("a").getAttributes())
        .isEqualTo(
            Map.of(
                "regular_price",
                1219.5,
                "releaseYear",
                1999L,
                "zip",
                "01234",
                "on_sale",
                true,
                "added",
                "2030-01-31",
                "countries",
                List.of("DE"),
                "place",
                "Paris, France"));
    assertThat(read.item("b").getAttributes())
        .containsEntry("regular_price", 7.25)
        .containsEntry("added", "2030-02-01T12:30:00Z")
        .containsEntry("countries", List.of("DE", "FR"));
    assertThat(read.item("c").getAttributes()).isEmpty();
    assertThat(read.tally().warnings()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '#',
      textBlock =
          """
          version    # 1.2.3       # 1.2.3
          added      # 25-Sep-21   # 2021-09-25
          created_at # 1700006400  # 2023-11-15
          views      # 1700006400  # 1700006400
          released   # 44341       # 2021-05-25
          run_time   # 44341       # 44341
          moods      # calm|dark   # [calm, dark]
          sizes      # "38,40"     # [38, 40]
          """)
  void aCellIsReadAsItsColumnMeansIt(String heading, String cell, String value) throws IOException {
    assertThat(
            read("id,title," + heading + "\na,A," + cell + "\n")
                .item("a")
                .getAttributes()
                .get(heading))
        .hasToString(value);
  }

  @Test
  void noAttributeMakesABadRow() throws IOException {
    String rows =
        IntStream.range(0, 1_000).mapToObj("i%s,T,5,x,\n"::formatted).collect(Collectors.joining());

    Loaded read =
        read(
            "id,title,price,note,sale\n" + rows + "odd,T,call us," + "x".repeat(2_001) + ",4.5\n",
            "--skip-bad-rows");

    assertThat(read.item("odd").getAttributes()).isEqualTo(Map.of("price", "call us", "sale", 4.5));
    assertThat(read.tally().warnings())
        .hasSize(2)
        .anyMatch(warning -> warning.contains("note is left out"));
  }

  @Test
  void flagsNameTheColumnsOrTurnTheGuessesOff() throws IOException {
    String table =
        "id,title,genre,left,family,in stock,group,price\na,A,Jazz,0,x,yes,g,3\nb,B,Pop,2,x,no,g,4\n";

    Item named =
        read(
                table,
                "--available-column=left",
                "--group-column=family",
                "--attribute-column=genre",
                "--attribute-column=group")
            .item("a");
    Item none =
        read(table, "--available-column=none", "--group-column=none", "--attribute-column=none")
            .item("b");

    assertThat(
            List.of(
                named.getAvailable(), named.getGroup(), named.getLabels(), named.getAttributes()))
        .containsExactly(false, "x", List.of("Jazz"), Map.of("genre", "Jazz", "group_", "g"));
    assertThat(none.getAvailable()).isTrue();
    assertThat(none.getGroup()).isNull();
    assertThat(none.getAttributes()).isEmpty();
    assertThat(read(table, "--cost-column=price").item("a").getAttributes())
        .containsEntry("price", 3L);
    assertThatIllegalArgumentException()
        .isThrownBy(() -> read(table, "--available-column=family"))
        .withMessageContaining("line 2: family is 'x', which is neither a yes");
  }

  @Test
  void itemsAsTheApiGivesThemAreReadBack() throws IOException {
    Item item =
        read("""
            {"id":"a","title":"A","available":false,"group":"g","attributes":{"price":9.5,"in_":["DE"],"box":{"w":1}}}
            """)
            .item("a");

    assertThat(List.of(item.getAvailable(), item.getGroup(), item.getAttributes()))
        .containsExactly(false, "g", Map.of("price", 9.5, "in_", List.of("DE")));
  }

  @ParameterizedTest
  @CsvSource({
    "availability, in_stock, Out of stock, b",
    "availability, https://schema.org/PreOrder, https://schema.org/SoldOut, b",
    "Availability, In stock (22 available), Unavailable, b",
    "In stock?, backorder, 0, b",
    "Published, 1, -1, b",
    "Published, TRUE, FALSE, b",
    "sold_out, no, yes, b",
    "Status, active, draft, b",
    "stock, 3, 0, b",
    "published, 1999, 2001, ''",
    "status, Released, draft, ''",
    "status, 1, 0, ''"
  })
  void theUsualColumnsOfAvailabilityNeedNoFlag(
      String heading, String a, String b, String unavailable) throws IOException {
    Loaded read = read("id,title,%s\na,A,%s\nb,B,%s\nc,C,\n".formatted(heading, a, b));

    assertThat(String.join("", unavailable(read))).isEqualTo(unavailable);
    assertThat(read.description().contains("available = ")).isEqualTo(!unavailable.isEmpty());
  }

  @Test
  void anItemThatIsFirstMarkedSoldOutAfterTheSampleIsUnavailable() throws IOException {
    String rows =
        IntStream.range(0, 1_000).mapToObj("i%s,T,\n"::formatted).collect(Collectors.joining());

    assertThat(unavailable(read("id,title,sold out\n" + rows + "last,T,yes\n")))
        .containsExactly("last");
  }

  @Test
  void shopifysRowsOfVariantsAndImagesAreOneProduct() throws IOException {
    Loaded read =
        read(
            """
            Handle,Title,Body (HTML),Tags,Published,Option1 Value,Variant SKU,Variant Inventory Tracker,Variant Inventory Qty,Variant Inventory Policy,Variant Price,Image Src,Status
            mug,Mug,<p>Tea</p>,kitchen,true,Small,M1,shopify,0,deny,12,m1.jpg,active
            mug,,,,,Large,M2,shopify,4,deny,9,,
            pen,Pen,<p>Ink</p>,office,true,Blue,P1,shopify,0,deny,15,p1.jpg,active
            pen,,,,,,,,,,,p2.jpg,
            rug,Rug,<p>Hall</p>,home,true,Red,R1,,0,deny,40,,active
            tea,Tea,<p>Leaf</p>,food,true,Tin,T1,shopify,0,continue,4,,active
            hat,Hat,<p>Felt</p>,wear,false,One,H1,shopify,7,deny,30,,active
            """);

    assertThat(read.items()).containsOnlyKeys("mug", "pen", "rug", "tea", "hat");
    assertThat(unavailable(read)).containsExactly("pen", "hat");
    assertThat(read.item("mug").getTitle()).isEqualTo("Mug");
    assertThat(read.item("mug").getAttributes())
        .containsEntry("variant_price", 9L)
        .containsEntry("variant_inventory_qty", 4L)
        .containsEntry("option1_value", List.of("Small", "Large"));
    assertThat(read.description()).contains("id = Handle", "the rows of one Handle are one item");
  }

  @Test
  void wooCommercesVariationsJoinTheirParentAndTakeWhatTheyLack() throws IOException {
    Loaded read =
        read(
            """
            ID,Type,SKU,Name,Published,Description,In stock?,Stock,Categories,Parent
            1,variable,tee,Tee,1,Soft cotton,1,,Shirts,
            2,variation,tee-s,Tee - S,1,,0,0,,tee
            3,variable,,Cap,1,Wool,1,,Hats,
            4,variation,,Cap - Red,1,,1,0,,id:3
            5,simple,mug,Mug,-1,Stone,1,2,Kitchen,
            """);

    assertThat(read.items().values())
        .extracting(Item::getGroup)
        .containsExactly("tee", "tee", "3", "3", null);
    assertThat(unavailable(read)).containsExactly("1", "2", "5");
    assertThat(read.item("4").getLabels()).containsExactly("Hats");
    assertThat(read.item("4").getDescription()).isEqualTo("Wool");
  }

  @Test
  void aWithdrawnParentTakesItsVariantsWithItAndSoldOutVariantsTheirParent() throws IOException {
    Loaded read =
        read(
            """
            ID,Name,Published,In stock?,Parent
            1,Coat - S,1,1,id:2
            2,Coat,0,1,
            3,Coat - M,1,1,id:2
            4,Boot,1,1,
            5,Boot - S,1,0,id:4
            6,Sock,1,1,
            7,Sock - S,1,0,id:6
            8,Sock - M,0,1,id:6
            9,Hat,1,0,
            10,Hat - S,1,1,id:9
            """);

    assertThat(unavailable(read)).containsExactly("1", "2", "3", "4", "5", "7", "8", "9");
  }

  @Test
  void aVariantTakesTheAttributesThatItLacksFromItsParentButNotFromASibling() throws IOException {
    Loaded read =
        read(
            """
            ID,Name,Brand,Price,Sale price,Colour,Parent
            1,Coat,Acme,,,any,
            2,Coat - Red,,20,15,red,id:1
            3,Coat - Blue,,25,,blue,id:1
            """);

    assertThat(read.item("3").getAttributes())
        .isEqualTo(Map.of("brand", "Acme", "price", 25L, "colour", "blue"));
  }

  @Test
  void aVariantThatComesBeforeItsParentTakesWhatItLacksToo() throws IOException {
    Loaded read = read("id,title,category,parent_id\n2,Mug S,,1\n1,Mug,Kitchen,\n3,Mug L,,1\n");

    assertThat(read.item("2").getLabels()).containsExactly("Kitchen");
    assertThat(read.item("3").getLabels()).containsExactly("Kitchen");
  }

  @Test
  void aColumnCalledGroupThatHoldsCategoriesIsAnAttribute() throws IOException {
    String rows =
        IntStream.range(0, 90)
            .mapToObj(i -> i + ",T,g" + i % 3 + "\n")
            .collect(Collectors.joining());

    Item item = read("id,title,group\n" + rows).item("1");

    assertThat(item.getGroup()).isNull();
    assertThat(item.getAttributes()).isEqualTo(Map.of("group_", "g1"));
  }

  @ParameterizedTest
  @CsvSource({"2", "1500"})
  void aRowForEachLabelIsReadHoweverFarApartTheyAre(int films) throws IOException {
    StringBuilder table = new StringBuilder("id,title,genre\n");
    for (String genre : List.of("Drama", "Crime")) {
      IntStream.range(0, films).forEach(i -> table.append(i + ",Film " + i + "," + genre + "\n"));
    }

    assertThat(read(table.toString()).items().values())
        .hasSize(films)
        .allMatch(film -> film.getLabels().equals(List.of("Drama", "Crime")));
    assertThatIllegalArgumentException()
        .isThrownBy(() -> read(table + "1,Another,Drama\n"))
        .withMessageContaining("the id '1' is already on line 3");
  }

  @Test
  void otherRepeatsAreStillMistakesAndAUsersHandleIsNoId() throws IOException {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> read("id,title,price\n1,Mug,9\n1,Mug,12\n"))
        .withMessageContaining("already on line 2");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> read("Handle,Title,Size\nMug,Mug,S\nmug,,L\n"))
        .withMessageContaining("line 3: no row with the Handle 'mug' has a title");
    assertThat(read("handle,title\nann,Hello\nann,Goodbye\n").items())
        .containsOnlyKeys("Hello", "Goodbye");
  }

  private static List<String> unavailable(Loaded read) {
    return read.items().keySet().stream().filter(id -> !read.item(id).getAvailable()).toList();
  }

  private Loaded read(String table, String... flags) throws IOException {
    return Loaded.from(Files.writeString(folder.resolve("shop.csv"), table), flags);
  }
}

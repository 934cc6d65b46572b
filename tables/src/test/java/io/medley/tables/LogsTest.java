package io.medley.tables;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import io.medley.schemas.Feedback;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What the rows of a log mean. In the tables here, a slash stands for a line end. */
class LogsTest {
  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "timestamp,visitorid,event,itemid,transactionid/1700000000,u,addtocart,i, | addtocart null",
        "InvoiceNo,StockCode,Description,Quantity,CustomerID/5,i,Mug,6,u | purchase 6.0",
        "User-ID;ISBN;Book-Rating/u;i;0 | RATING 0.0",
        "t_dat,customer_id,article_id/2020-01-31,u,i | VIEW null",
        "review_id,user_id,business_id,stars,text/r,u,i,4,Fine | RATING 4.0",
        "id,user_id,dish_id,rating/1,u,i,2 | RATING 2.0",
        "USERID,DISHID,PAID,RATING/u,i,9,2 | RATING 2.0",
        "reviewerID,asin,overall/u,i,5 | RATING 5.0",
        "user_id,app_id,hours,is_recommended/u,i,30,false/u,j,2,true | RATING 0.0",
        "user,item,hours/u,i,2.5 | count 2.5",
        "user,item,weight/u,i,-1/u,j,3 | RATING -1.0",
        "USER_ID,ITEM_ID,EVENT_TYPE,EVENT_VALUE/u,i,Rating,4 | RATING 4.0",
        "USER_ID,ITEM_ID,EVENT_TYPE,EVENT_VALUE/u,i,Watch,4 | watch 4.0",
        "user,item,event,rating/u,i,purchase,0/u,j,rating,5 | purchase null",
        "user,item,event,rating/u,i,purchase,1/u,j,rating,5 | RATING 1.0",
        "user,item,type/u,i,skip | skip null",
        "user,item,event/u,i,Skip. | skip null",
        "user,item,event/u,i,ｓｋｉｐ | skip null",
        "user,item,kind/u,i,purchase | purchase null",
        "u,i,buy/u,j,pv | buy null",
        "u,purchase,i/v,view,j | purchase null",
        "2030-01-31,u,i,4/2030-02-01,u,j,2 | RATING 4.0",
        "1700000000,u,view,i/1700000001,v,buy,j | view null",
        "u,lent,i/u,lent,j/v,lent,i | lent null",
        "u,i,Fine so far./u,j,Too small! | VIEW null",
        "user,item,value,time/u,i,mobile,evening | VIEW null",
        "user,item,date,time/u,i,2030-01-31,18:05 | VIEW null",
        "session_id,item_id/u,i | VIEW null"
      })
  void theFirstRowMeans(String table, String meaning) throws IOException {
    Map.Entry<String, Feedback> first = Loaded.feedback(write(table)).get(0);
    Feedback feedback = first.getValue();

    assertThat(first.getKey() + feedback.getItem()).isEqualTo("ui");
    assertThat(
            Objects.requireNonNullElse(feedback.getEvent(), feedback.getKind())
                + " "
                + feedback.getValue())
        .isEqualTo(meaning);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "user_id,dish_id,wine_id/1,2,3/1,2,3 | any of dish_id, wine_id; say which with --item-column",
        "who,game,action/u,i,play | --user-column and --item-column",
        "who,what/u,i | none of the columns is known",
        "user;item;qty/u;i;1/u;j;1.200 | give --decimal-mark",
        "user,item/1,2/NULL,3 | line 3: user is 'NULL'",
        "user,item/ann,2/null,3 | line 3: user is 'null'",
        "user,item,rating/u,i,good | rating is 'good'",
        "user,item,event/u,i,rating | the row has no rating"
      })
  void whatCannotBeReadSafelyIsRefused(String table, String message) {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Loaded.from(write(table)))
        .withMessageContaining(message);
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "null", "NaN", "\\N", "Guest"})
  void aRowWithoutAUserBelongsToItsSession(String nobody) throws IOException {
    Path log = write("user_id,session_id,item/7,1,i/%s,7,i/%1$s,8,j/Nan,9,j".formatted(nobody));

    assertThat(Loaded.feedback(log))
        .extracting(Map.Entry::getKey)
        .containsExactly("7", "session:7", "session:8", "Nan");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {"104/108/gift | 104 108 gift", "104.0/108/108.0 | 104.0 108 gift"})
  void aWholeNumberWithAPointIsSpelledAsTheItemsSpellIt(String ids, String named)
      throws IOException {
    Files.writeString(folder.resolve("items.csv"), "id\n" + ids.replace('/', '\n'));
    Files.writeString(folder.resolve("events.csv"), "user,item\nu,104.0\nu,108\nu,gift");

    assertThat(Loaded.feedback(folder))
        .extracting(sent -> sent.getValue().getItem())
        .containsExactly(named.split(" "));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "tea,milk,jam/jam/milk,tea/jam,tea,milk",
        "tea;milk;jam/jam;;/milk;tea;/jam;tea;milk",
        "Item 1,Item 2,Item 3/tea,milk,jam/jam,,/milk,tea,/jam,tea,milk"
      })
  void eachLineOfProductsIsABasket(String lines) throws IOException {
    Map<String, List<String>> baskets = new LinkedHashMap<>();
    Loaded.feedback(write(lines))
        .forEach(
            sent ->
                baskets
                    .computeIfAbsent(sent.getKey(), user -> new ArrayList<>())
                    .add(sent.getValue().getItem()));

    assertThat(baskets.values())
        .map(items -> String.join(" ", items))
        .containsExactly("tea milk jam", "jam", "milk tea", "jam tea milk");
  }

  @ParameterizedTest
  @CsvSource({
    "'', 'tea,milk,jam,bun/rice,beans,,/', tea milk jam bun rice beans",
    "'', 'tea,milk,jam/rice,beans/', tea milk jam rice beans",
    "'Item1,Item2,Item3/', 'tea,milk,jam/rice,beans,/', tea milk jam rice beans",
    "'product_1,product_2/', 'tea,milk/rice,beans/', tea milk rice beans",
    "'', 'ann,tea,buy/bob,jam,/', tea jam"
  })
  void basketsThatRepeatAreToldFromALog(String header, String lines, String items)
      throws IOException {
    assertThat(Loaded.from(write(header + lines.repeat(3))).items())
        .containsOnlyKeys(items.split(" "));
  }

  @ParameterizedTest
  @CsvSource({"date, timestamp, 2030-01-31", "plays, count, 3"})
  void anUnreadableCellIsEmptyUnlessAFlagNamesItsColumn(String column, String role, String good)
      throws IOException {
    String rows = "user,item," + column + "/u,i,%s/u,j," + good + "/u,k," + good;
    var clean = Loaded.feedback(write(rows.formatted("")));
    Path log = write(rows.formatted("oops"));

    assertThat(Loaded.feedback(log)).isEqualTo(clean);
    assertThat(Loaded.from(log).tally().warnings()).anyMatch(text -> text.contains("is 'oops'"));
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Loaded.feedback(log, "--" + role + "-column=" + column))
        .withMessageContaining(column + " is 'oops'");
  }

  @ParameterizedTest
  @CsvSource({"1, 0 1", "Up, Heat Up"})
  void theStandInForIdsIsWhatTheFeedbackNames(String named, String ids) throws IOException {
    Files.writeString(folder.resolve("items.csv"), ",title\n0,Heat\n1,Up");
    Files.writeString(folder.resolve("events.csv"), "user,item\nu," + named);

    assertThat(Loaded.from(folder).items()).containsOnlyKeys(ids.split(" "));
  }

  @Test
  void aDateAfterTheSampleShowsWhichIsTheDay() throws IOException {
    String log = "user,item,date\n" + "u,i,12/1/2030\n".repeat(1_200) + "u,j,12/13/2030\n";

    assertThat(
            Loaded.feedback(Files.writeString(folder.resolve("log.csv"), log))
                .get(0)
                .getValue()
                .getTimestamp())
        .isEqualTo(Instant.parse("2030-12-01T00:00:00Z").toEpochMilli());
  }

  @Test
  void titlesThatTheFeedbackNamesStayIdsThoughOneRepeats() throws IOException {
    Files.writeString(folder.resolve("items.csv"), "title,year\nHeat,1995\nUp,2009\nHeat,1986");
    Files.writeString(folder.resolve("events.csv"), "user,item\nu,Up");

    assertThat(Loaded.from(folder).items()).containsOnlyKeys("Heat", "Up", "Heat (row 3)");
  }

  @Test
  void aSpreadsheetsCountOfDaysIsATime() throws IOException {
    assertThat(Loaded.feedback(write("user,item,date/u,i,45352.5902777778/u,j,45353")))
        .extracting(row -> Instant.ofEpochMilli(row.getValue().getTimestamp()).toString())
        .containsExactly("2024-03-01T14:10:00Z", "2024-03-02T00:00:00Z");
  }

  @Test
  void rowsThatMatchNoItemAreCounted() throws IOException {
    Path items = Files.writeString(folder.resolve("items.csv"), "id,title\n1,A\n2,B\n3,C");
    ItemSource source =
        ItemSource.open(items, write("user,item/u,1/u,2.0/u,9/v,3/v,9"), new FileOptions());
    source.read(Progress.NONE, (id, item) -> {});

    assertThat(
            source.feedback().orElseThrow().read(Progress.NONE, (user, feedback) -> {}).warnings())
        .singleElement()
        .asString()
        .contains("2 rows are about none of the items, such as '9'");
  }

  @Test
  void itemsWithAnOwnerStayItems() throws IOException {
    Loaded posts = Loaded.from(write("post_id,user_id,title/1,u,A/2,u,B"));

    assertThat(posts.item("2").getTitle()).isEqualTo("B");
    assertThat(posts.description()).contains("--user-column and --item-column");
  }

  @Test
  void aColumnThatMayHoldRatingsIsNotPassedOverInSilence() throws IOException {
    assertThat(Loaded.from(write("user,item,note/u,i,1")).tally().warnings())
        .singleElement()
        .asString()
        .contains("if note holds ratings", "--rating-column");
  }

  @Test
  void flagsAboutItemsTakeThemFromTheLog() throws IOException {
    Loaded items =
        Loaded.from(write("user,item,label,shelf/u,i,1,Tools/v,i,0,Tools"), "--label-column=shelf");

    assertThat(items.items()).containsOnlyKeys("i");
    assertThat(items.item("i").getLabels()).containsExactly("Tools");
  }

  @Test
  void aFolderOfItemsAndInteractionsIsOneCatalogue() throws IOException {
    Files.writeString(folder.resolve("items.csv"), "sku;dish_id;name\nx;7;Soup\n");
    Files.writeString(folder.resolve("interactions.csv"), "user_id,dish_id\nu,7\n");
    Files.writeString(folder.resolve("users.csv"), "user_id,age\nu,30\n");

    assertThat(Loaded.from(folder, "--separator=;").item("7").getTitle()).isEqualTo("Soup");
    assertThat(Loaded.feedback(folder, "--separator=;")).hasSize(1);
  }

  private Path write(String table) throws IOException {
    return Files.writeString(folder.resolve("log.csv"), table.replace('/', '\n'));
  }
}

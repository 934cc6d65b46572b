package io.medley.tables.columns;

import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The names that the columns of logs are known by, as keys, the likeliest first. */
final class FeedbackNames {
  /** With one of {@link ColumnNames#ITEM}, these make a table feedback whatever else it holds. */
  static final List<String> USER =
      words("userid user uid username customerid customer visitorid viewerid reviewerid");

  static final List<String> OTHER_USER =
      words(
          "memberid clientid accountid profileid personid listenerid readerid playerid shopperid"
              + " buyerid studentid learnerid subscriberid steamid useridx userindex userkey"
              + " userhash usersha1 custid customerkey customernumber membernumber userpseudoid"
              + " distinctid anonymousid listener visitor viewer reviewer reader shopper member");

  /** A visit or a basket stands for the user in a log that names nobody. */
  static final List<String> VISIT = words("sessionid session basketid cartid orderid invoiceno");

  /** What tells apart the visitors who have not signed in. */
  static final List<String> GUEST =
      Stream.of(
              VISIT,
              words("usersession visitid anonymousid visitorid userpseudoid cookieid guestid"))
          .flatMap(List::stream)
          .toList();

  static final List<String> OTHER_ITEM =
      words(
          "stockcode productcode itemcode parentasin itemidx itemindex artistid recipeid animeid"
              + " gameid appid businessid newsid contentid jokeid courseid placeid venueid"
              + " hotelid listingid postid aid");

  /** These may hold an item's name, so a column of ids comes before them. */
  static final List<String> ITEM_NAME =
      words(
          "track song artist book article game video recipe trackname artistname gamename gametitle productname itemname itemdescription movietitle");

  /** Ids of something other than the item, such as the row itself. */
  static final Pattern OTHER_ID =
      Pattern.compile(
          "(review|rating|event|interaction|impression|request|transaction|invoice|order|session"
              + "|log|row|record|category|brand|store|device|tag|genre|cate?)id");

  static final List<String> EVENT_ID = words("eventid interactionid messageid insertid");

  static final List<String> RATING = words("rating ratings stars value score");
  static final List<String> OTHER_RATING =
      words("overall rate grade vote myscore userscore reviewscore preference");

  /** Matches the key of a user's own rating, as in "Book-Rating", but not of an average. */
  static final Pattern OWN_RATING =
      Pattern.compile("(?!.*(av(era)?ge?|mean|count|num|total|date|time|id$)).*(rating|stars).*");

  /** Columns that may hold a yes or a no. */
  static final List<String> YES_OR_NO =
      words(
          "liked like isliked islike recommended isrecommended recommend votedup thumbsup clicked"
              + " click isclick relevant label target feedback response");

  static final List<String> KIND = words("kind");
  static final List<String> EVENT =
      words(
          "eventtype event eventname action actiontype behavior behaviour behaviortype"
              + " behaviorname interaction interactiontype activity activitytype feedbacktype");

  /** Beside a column of events, these hold a rating or an amount, as the event has it. */
  static final List<String> EVENT_VALUE = words("eventvalue value");

  static final List<String> QUANTITY = words("quantity qty units purchases purchasecount");
  static final List<String> PLAYS =
      words("plays playcount playcnt numplays listens listencount scrobbles streams");
  static final List<String> OTHER_COUNT =
      words(
          "count counts cnt freq frequency views viewcount clicks clickcount visits checkins hours"
              + " hoursplayed playtime playtimeforever minutes minuteswatched seconds msplayed"
              + " watchtime watchduration playduration dwelltime duration");

  /** Counts, unless some are negative. */
  static final List<String> WEIGHT = words("weight confidence strength");

  static final List<String> TIME = words("timestamp time datetime date ts createdat ratedat");
  static final List<String> OTHER_TIME =
      words(
          "eventtime eventtimestamp eventdate unixtime unixreviewtime timestampms timems reviewdate"
              + " ratingdate ratingtimestamp invoicedate orderdate purchasedate transactiondate tdat"
              + " clicktimestamp playedat viewedat watchedat occurredat created dateadded");

  private FeedbackNames() {}

  private static List<String> words(String text) {
    return List.of(text.split(" ", -1));
  }
}

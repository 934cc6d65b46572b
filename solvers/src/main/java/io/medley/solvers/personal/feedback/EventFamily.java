package io.medley.solvers.personal.feedback;

/**
 * The things that users do, each with its default weight and the words that logs use for it. The
 * words are stems: {@link EventWords} adds their endings.
 */
enum EventFamily {
  LIKE(1, "lik lov heart thumbsup thumbup upvot voteup swiperight swipedright interested"),
  FAVOURITE(1, "favorit favourit fav starred"),
  PURCHASE(1, "purchas transaction buy bought order checkout booking booked reserv rental payment"),
  FOLLOW(1, "follow subscrib subscription"),
  CART(0.7, "cart basket tobag frombag"),
  SAVE(0.7, "sav bookmark wishlist watchlist playlist watchlater tolist fromlist mylist pinned"),
  SHARE(0.7, "shar repost retweet"),
  DOWNLOAD(0.7, "download install"),
  COMMENT(0.7, "comment"),
  FINISH(0.7, "complet finish"),
  VIEW(
      CommonEvents.VIEW,
      "view visit open click tapped read play listen watch stream seen showmore showdetail"
          + " skipintro skipad skiprecap skipcredit"),
  /** Being shown an item, which the user did not ask for. */
  IMPRESSION(
      0,
      "impression impress shown displayed display served rendered exposure expos viewable inview"
          + " visible presented listview viewitemlist"
          + " viewpromotion promotionview itemrecommended emailsent pushsent"
          + " emaildelivered notificationsent"),
  SKIP(
      -CommonEvents.VIEW,
      "skip dismiss ignor bounc snooz swipeleft swipedleft leftswipe incomplete"
          + " stopwatch stoppedwatch"),
  DISLIKE(
      CommonEvents.DISLIKE,
      "dislik hated thumbsdown thumbdown downvot votedown hide hidden block reject report flag"
          + " spam complain complaint banned blacklist negative irrelevant uninterest disinterest"
          + " nointerest notforme notrelevant nothanks showless seeless lesslike fewer unwanted"
          + " unhelpful nothelpful boring hates offensive inappropriate"),
  RETURN(-1, "return refund chargeback"),
  /** Only to be taken back: a rating is weighed on its scale. */
  RATING(CommonEvents.VIEW, "rating rated"),
  /** Whatever has none of the words above. */
  OTHER(CommonEvents.VIEW, "");

  final double weight;
  final String stems;

  EventFamily(double weight, String stems) {
    this.weight = weight;
    this.stems = stems;
  }

  /** Whether it states what the user thinks, so that saying it twice adds nothing. */
  boolean isOpinion() {
    return this == LIKE || this == FAVOURITE || this == DISLIKE;
  }
}

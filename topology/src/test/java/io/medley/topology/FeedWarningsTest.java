package io.medley.topology;

import static org.assertj.core.api.Assertions.assertThat;

import io.medley.schemas.Selection;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class FeedWarningsTest {
  @AutoClose private Service service;

  /** The latest warnings of the shared set, under "", and of each user. */
  private final Map<String, List<String>> warnings = new TreeMap<>();

  @BeforeEach
  void start(@TempDir Path folder) {
    service = new Service(folder, Map.of("partitions", "1"));
    service.item("shop/1", "{'title':'A','labels':['apparel'],'features':[1,0]}");
    service.item("shop/2", "{'title':'B','labels':['apparel'],'features':[0,1]}");
    service.item("shop/3", "{'title':'C','labels':['tools'],'features':[1,1]}");
  }

  @Test
  void aLimitOnAPrefixThatNoLabelHasIsWarnedOfForAsLongAsThatLasts() {
    // With many items, one more is too slight a change to reach idle users soon by itself.
    for (int i = 0; i < 50; i++) {
      service.item("shop/filler" + i, "{'labels':['tools'],'features':[1,1]}");
    }
    service.feed("shop/top", "{'personal':true,'size':1,'limits':{'category:*':1}}");
    service.feedback("shop/ann", "{'item':'1'}");
    List<String> warning =
        List.of("limits 'category:*': no label starts that way; the nearest is 'apparel'");
    assertThat(settled()).isEqualTo(Map.of("", warning, "ann", warning));

    service.item("shop/4", "{'labels':['category:toys'],'features':[-1,0]}");
    assertThat(settled()).isEqualTo(Map.of("", List.of(), "ann", List.of()));

    service.item("shop/4", null);
    assertThat(settled()).isEqualTo(Map.of("", warning, "ann", warning));
  }

  @Test
  void eachKindOfOptionSaysWhatItNamesInVain() {
    service.feed(
        "shop/top",
        "{'personal':true,'limits':{'Tols':1,'TOOLS ':1,'app*':2},'atLeast':{'aparel':1},'only':['tools','tool'],'pin':['9'],'exclude':['2','8']}");
    service.feedback("shop/ann", "{'item':'1'}");

    assertThat(settled()).containsOnlyKeys("", "ann");
    assertThat(warnings.values())
        .containsOnly(
            List.of(
                "limits 'Tols': no item has this label; the nearest is 'tools'",
                "atLeast 'aparel': no item has this label; the nearest is 'apparel'",
                "only 'tool': no item has this label; the nearest is 'tools'",
                "exclude '8': no item has this id",
                "pinned item '9' is not in the catalogue, or has expired"));
  }

  @Test
  void aLabelThatOnlyOneUsersCandidatesLackIsNoCauseForAWarning() {
    service.feed("shop/top", "{'personal':true,'size':1,'limits':{'tools':1}}");
    service.feedback("shop/ann", "{'item':'3'}");

    assertThat(settled()).isEqualTo(Map.of("", List.of(), "ann", List.of()));
  }

  private Map<String, List<String>> settled() {
    for (int round = 0; round < 3; round++) {
      service.pass(Duration.ofSeconds(10));
      for (Selection set : service.selections()) {
        warnings.put(set.getUser() == null ? "" : set.getUser(), set.getWarnings());
      }
    }
    return warnings;
  }
}

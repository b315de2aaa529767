package sitereport

import (
	"encoding/xml"
	"errors"
	"io"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
	"time"

	"pdtdesk/app/internal/report"
	"pdtdesk/app/internal/words"
	"pdtdesk/app/internal/workstation"
	"pdtdesk/internal/reference"
	"pdtdesk/internal/stack/pdt/monitor"
)

func find(t *testing.T, name string) *workstation.Findings {
	t.Helper()
	source, err := workstation.Open(workstation.Input{Name: name})
	if err != nil {
		t.Fatal(err)
	}
	defer source.Close()
	var traffic workstation.Traffic
	pipeline := workstation.NewPipeline(source, func(e monitor.Event) { traffic.Note(source.Record(e)) })
	pipeline.Analyse()
	if err := pipeline.Run(func() error {
		if pipeline.Time() > 26*time.Second {
			return io.EOF
		}
		return nil
	}); err != nil {
		t.Fatal(err)
	}
	findings := pipeline.Findings()
	findings.Traffic = traffic
	return findings
}

// check saves a report, and looks for its graphs and for some text.
func check(t *testing.T, findings *workstation.Findings, graphs int, wanted ...string) {
	t.Helper()
	path := filepath.Join(t.TempDir(), "site.html")
	if err := Save(path, findings); err != nil {
		t.Fatal(err)
	}
	data, _ := os.ReadFile(path)
	for _, text := range wanted {
		if !strings.Contains(string(data), text) {
			t.Errorf("the report lacks %q", text)
		}
	}
	if bad := regexp.MustCompile(`<script|<img|src=|href=|url\(|NaN|Inf|ZgotmplZ|%!`).Find(data); bad != nil {
		t.Errorf("the report holds %q", bad)
	}
	pictures := regexp.MustCompile(`(?s)<svg.*?</svg>`).FindAll(data, -1)
	for _, picture := range pictures {
		var svg struct {
			Paths []struct {
				D string `xml:"d,attr"`
			} `xml:"path"`
		}
		if err := xml.Unmarshal(picture, &svg); err != nil || len(svg.Paths) == 0 || strings.Count(svg.Paths[0].D, "L") < 5 {
			t.Errorf("a graph is empty or malformed: %v", err)
		}
	}
	if len(pictures) != graphs {
		t.Errorf("%d graphs, want %d", len(pictures), graphs)
	}
}

func TestReportOfTheDemoInBothLanguages(t *testing.T) {
	findings := find(t, workstation.Demo)
	findings.Note(&report.Record{Event: report.Message, Text: `<script>alert("x")</script>`})
	check(t, findings, 13, "SIMULATED", "385.5875 MHz: wrong deviation", "LAI 0x412 · zone 1", "河堤出现管涌", "&lt;script&gt;", "5 of 39 channels")
	words.Use(words.Chinese)
	defer words.Use(words.English)
	check(t, findings, 13, `lang="zh"`, "仿真", "385.5875 MHz：调制频偏为", "组呼", "39 个信道中的 5 个")
}

func TestReportShowsOnlyWhatTheInputCan(t *testing.T) {
	check(t, find(t, reference.Path(t, "captures/dmr_it_8.dis")), 2, "2222223", "No fault was found.", ">"+words.Unknown+"<")
	check(t, find(t, reference.Path(t, "captures/voice.bin")), 1, "3191868")
}

func TestReportOfNothing(t *testing.T) {
	check(t, &workstation.Findings{}, 0, "No DMR or PDT signal", "None was heard.")
	if err := Save(filepath.Join(t.TempDir(), "log.db"), &workstation.Findings{}); !errors.Is(err, errors.ErrUnsupported) {
		t.Errorf("a name that is not HTML gives %v", err)
	}
}

package results

import (
	"bytes"
	"encoding/base64"
	"encoding/binary"
	"html"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/xuri/excelize/v2"

	"pdtdesk/app/internal/words"
	"pdtdesk/internal/audio/vocoder"
)

// frozen was written by pdtctl serve in the record's first format. It must never change.
const frozen = "testdata/version1.jsonl"

func save(t *testing.T, name string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	if err := Save(t.Context(), frozen, path, ""); err != nil {
		t.Fatal(err)
	}
	return path
}

func TestTheWorkbookHasEachTraineeAndKeepsTextAsText(t *testing.T) {
	book, err := excelize.OpenFile(save(t, "成绩.XLSX"))
	if err != nil {
		t.Fatal(err)
	}
	defer book.Close()
	rows, _ := book.GetRows("Results")
	for i := range rows {
		rows[i] = rows[i][2:]
	}
	if diff := cmp.Diff([][]string{
		{"Name", "Number", "Present", "Points", "Out of", "Turns to talk", "Messages"},
		{"学员甲", "32820401", "TRUE", "100", "100", "2", "1"},
		{"<b>=1+1</b>", "32820402", "TRUE", "0", "100", "0", "1"},
		{"学员丙", "32820403", "FALSE", "0", "100", "0", "0"},
	}, rows); diff != "" {
		t.Error(diff)
	}
	tasks, _ := book.GetRows("Tasks")
	timeline, _ := book.GetRows("Timeline")
	if len(tasks) != 13 || tasks[1][5] != "Done" || tasks[5][5] != "Not done" || len(timeline) < 20 {
		t.Errorf("%v and %d moments", tasks, len(timeline))
	}
}

func TestThePageHasTheTimelineWithItsSpeech(t *testing.T) {
	defer words.Use(words.English)
	words.Use(words.Chinese)
	data, _ := os.ReadFile(save(t, "results.html"))
	page := string(data)
	for text, want := range map[string]bool{"课堂成绩": true, "100 / 100": true, "演练：首次通话": true, "北斗留言": true, "缺席": true, "<script>": false, "<b>=1": false, "86074330": false} {
		if strings.Contains(page, text) != want {
			t.Errorf("%q is on the page: %v", text, !want)
		}
	}
	if codec, err := vocoder.OpenCodec2(); err != nil || codec.Close() != nil {
		t.Fatal("the tests need Codec2:", err)
	}
	clips := regexp.MustCompile(`src="data:audio/wav;base64,([^"]+)"`).FindAllStringSubmatch(page, -1)
	if len(clips) < 2 {
		t.Fatalf("%d recordings", len(clips))
	}
	wav, err := base64.StdEncoding.DecodeString(html.UnescapeString(clips[0][1]))
	var loudest int16
	for i := 44; i+1 < len(wav); i += 2 {
		loudest = max(loudest, int16(binary.LittleEndian.Uint16(wav[i:])))
	}
	if said, _ := vocoder.Clip("radio-check", false); err != nil || !bytes.HasPrefix(wav, []byte("RIFF")) || len(wav) < 2*vocoder.BurstSamples*len(said) || loudest < 3000 {
		t.Errorf("%d bytes that reach %d: %v", len(wav), loudest, err)
	}
}

func TestWhatIsNoRecordIsRefused(t *testing.T) {
	whole, _ := os.ReadFile(frozen)
	for text, want := range map[string]string{
		"":              "not the record",
		"name,number\n": "not the record",
		strings.Replace(string(whole), `"version":1`, `"version":2`, 1): "later version",
		string(whole[:bytes.IndexByte(whole, '\n')]):                    "nobody has joined",
	} {
		path := filepath.Join(t.TempDir(), "record")
		_ = os.WriteFile(path, []byte(text), 0o600)
		if err := Save(t.Context(), path, path+".html", ""); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%.30q: %v", text, err)
		}
	}
}

func FuzzRecord(f *testing.F) {
	whole, _ := os.ReadFile(frozen)
	f.Add(whole)
	f.Add([]byte(`{"class":{}}` + "\n" + `{"lesson":{"tasks":[{}]}}` + "\n" + `{"mark":{"task":1}}` + "\n" + `{"event":{}}` + "\n" + `{"presence":{"radio":"a"}}`))
	f.Fuzz(func(t *testing.T, text []byte) {
		path := filepath.Join(t.TempDir(), "record")
		_ = os.WriteFile(path, text, 0o600)
		c, _ := Read(path)
		for _, l := range c.Lessons {
			for _, r := range l.Results {
				if len(r.Marks) != len(l.Tasks) {
					t.Errorf("%d marks for %d tasks", len(r.Marks), len(l.Tasks))
				}
			}
		}
	})
}

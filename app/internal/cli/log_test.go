package cli

import (
	"encoding/csv"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"
	"github.com/xuri/excelize/v2"

	"pdtdesk/internal/storage"
)

func TestLogKeepsWhatWasDecoded(t *testing.T) {
	db := filepath.Join(t.TempDir(), "log.db")
	decoded := succeed(t, "decode", "--db", db, "demo")
	stored := succeed(t, "log", "search", "--db", db)
	for _, kind := range []string{"call", "message", "position"} {
		for _, e := range matching(decoded, event{"event": kind}) {
			expect(t, stored, 1, event{"event": kind, "t": e["t"], "freq": e["freq"], "src": e["src"], "dst": e["dst"], "text": e["text"], "simulated": true})
		}
	}
	beacon := matching(decoded, event{"name": "C_ALOHA"})[0]["hex"]
	alohas := len(matching(decoded, event{"hex": beacon}))
	if expect(t, stored, 1, event{"hex": beacon, "repeats": alohas}); alohas < 100 {
		t.Errorf("only %d beacons were sent", alohas)
	}

	for text, count := range map[string]int{"派救护车": 1, "救护车": 3, "32820202 十二人": 1, "EMERGENCY": 1, "紧急 组呼": 1, "%": 0, "' OR 1=1 --": 0} {
		found := pdtctl(t, nil, "log", "search", "--json", "--db", db, "--kind", "call,message", "--", text).events(t)
		if len(found) != count {
			t.Errorf("%q finds %v", text, found)
		}
	}

	path := filepath.Join(t.TempDir(), "all.CSV")
	succeed(t, "log", "export", "--db", db, path)
	text, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	rows, err := csv.NewReader(strings.NewReader(string(text))).ReadAll()
	if err != nil || len(rows) != len(stored)+1 || rows[0][0] != "\uFEFFtime" || !strings.Contains(string(text), "请派救护车") {
		t.Errorf("%d rows for %d events: %v", len(rows), len(stored), err)
	}
}

func TestLogRefusesWhatWouldLoseData(t *testing.T) {
	db, other := filepath.Join(t.TempDir(), "log.json"), writeFile(t, "notes.txt", []byte("mine"))
	if o := pdtctl(t, nil, "log", "search", "--db", db); o.code != exitFailed || !strings.Contains(o.errOut, "no log at") {
		t.Errorf("exit %d: %s", o.code, o.errOut)
	}
	succeed(t, "decode", "--db", db, "--seconds", "1", "demo")
	for target, says := range map[string]string{db: "the log itself", other: "must end in"} {
		if o := pdtctl(t, nil, "log", "export", "--db", db, target); o.code != exitFailed || !strings.Contains(o.errOut, says) {
			t.Errorf("exit %d: %s", o.code, o.errOut)
		}
	}
	if text, _ := os.ReadFile(other); string(text) != "mine" {
		t.Errorf("the file now holds %q", text)
	}
	expect(t, succeed(t, "log", "search", "--db", db), 2, event{"event": "site"})
}

func demoLog(t *testing.T) string {
	db := filepath.Join(t.TempDir(), "log.db")
	succeed(t, "decode", "--db", db, "demo")
	return db
}

func TestLogFiltersByPartyTimeAndOrigin(t *testing.T) {
	db := demoLog(t)
	search := func(args ...string) []event {
		return succeed(t, append([]string{"log", "search", "--db", db, "--kind", "call,message"}, args...)...)
	}
	all := search()
	group := matching(all, event{"event": "call", "group": true})[0]["dst_number"].(string)
	succeed(t, "contacts", "import", "--db", db, writeFile(t, "contacts.csv", []byte("name,number\n=河堤组,"+group+"\n")))
	toGroup := len(matching(all, event{"dst_number": group}))
	for _, party := range []string{group, "堤"} {
		found := search("--party", party)
		if expect(t, found, toGroup, event{"dst_name": "=河堤组"}); len(found) != toGroup {
			t.Errorf("%s finds %d events, want %d", party, len(found), toGroup)
		}
	}

	second := all[1]["time"].(string)
	for want, args := range map[int][]string{
		1: {"--until", second}, len(all) - 1: {"--since", second}, len(all): {"--origin", "simulated"}, 0: {"--origin", "real"},
	} {
		if found := search(args...); len(found) != want {
			t.Errorf("%v finds %d events, want %d", args, len(found), want)
		}
	}
}

func TestLogNotesAreFoundAndExportedAsText(t *testing.T) {
	const note = "=1+1 已派车"
	db := demoLog(t)
	id := fmt.Sprint(succeed(t, "log", "search", "--db", db, "派救护车")[0]["id"])
	succeed(t, "log", "note", "--db", db, id, note)
	if o := pdtctl(t, nil, "log", "search", "--db", db, "已派车"); !strings.Contains(o.out, id+"  ") || !strings.Contains(o.out, "note: "+note) {
		t.Errorf("%s%s", o.out, o.errOut)
	}

	folder := t.TempDir()
	for name, want := range map[string]string{"a.csv": ",'" + note + ",", "a.json": `"note":"` + note + `"`} {
		succeed(t, "log", "export", "--db", db, "--search", "已派车", filepath.Join(folder, name))
		if text, _ := os.ReadFile(filepath.Join(folder, name)); !strings.Contains(string(text), want) {
			t.Errorf("%s holds %s", name, text)
		}
	}
	path := filepath.Join(folder, "a.xlsx")
	succeed(t, "log", "export", "--db", db, "--search", "已派车", path)
	workbook, err := excelize.OpenFile(path)
	if err != nil {
		t.Fatal(err)
	}
	defer workbook.Close()
	rows, err := workbook.GetRows(workbook.GetSheetName(0))
	if err != nil || len(rows) != 2 || rows[1][slices.Index(rows[0], "note")] != note || !strings.Contains(rows[1][9], "请派救护车") {
		t.Errorf("%v: %v", rows, err)
	}

	succeed(t, "log", "note", "--db", db, id, "")
	expect(t, succeed(t, "log", "search", "--db", db, "已派车"), 0, event{})
}

func TestABackupBringsBackADamagedLogWithItsContacts(t *testing.T) {
	db, backup := demoLog(t), filepath.Join(t.TempDir(), "备份.db")
	succeed(t, "contacts", "import", "--db", db, writeFile(t, "contacts.csv", []byte("name,number\n张三,32820201\n")))
	before := succeed(t, "log", "search", "--db", db)
	succeed(t, "log", "backup", "--db", db, backup)
	if err := os.Truncate(db, 20_000); err != nil {
		t.Fatal(err)
	}
	if o := pdtctl(t, nil, "log", "backup", "--db", db, backup); o.code != exitFailed || !strings.Contains(o.errOut, "is damaged") {
		t.Errorf("exit %d: %s", o.code, o.errOut)
	}
	kept := succeed(t, "log", "restore", "--db", db, backup)[0]["kept"].(string)
	if info, err := os.Stat(kept); err != nil || info.Size() != 20_000 {
		t.Errorf("the damaged log was not kept: %v", err)
	}
	if diff := cmp.Diff(before, succeed(t, "log", "search", "--db", db)); diff != "" {
		t.Error(diff)
	}
	expect(t, succeed(t, "contacts", "list", "--db", db), 1, event{"name": "张三"})

	fresh := filepath.Join(t.TempDir(), "new", "log.db")
	expect(t, succeed(t, "log", "restore", "--db", fresh, backup), 1, event{"kept": ""})
	expect(t, succeed(t, "log", "search", "--db", fresh), len(before), event{})
}

func TestRetentionSparesNotesAndContacts(t *testing.T) {
	path := filepath.Join(t.TempDir(), "log.db")
	db, err := storage.Open(path)
	if err != nil {
		t.Fatal(err)
	}
	defer db.Close()
	for _, age := range []int{40, 40, 20} {
		run, err := db.Begin(storage.Source{Start: time.Now().AddDate(0, 0, -age)})
		if err != nil || run.Add([]storage.Entry{{Kind: "call", JSON: []byte(`{"event":"call"}`)}}) != nil {
			t.Fatal("the log was not filled")
		}
	}
	succeed(t, "contacts", "import", "--db", path, writeFile(t, "contacts.csv", []byte("name,number\n张三,32820201\n")))
	succeed(t, "log", "note", "--db", path, "1", "keep")
	retain := func(args ...string) []event {
		return succeed(t, append([]string{"log", "retain", "--db", path}, args...)...)
	}
	expect(t, retain("30", "--dry-run"), 1, event{"expired": 1})
	expect(t, retain(), 1, event{"days": 0})
	expect(t, retain("30"), 1, event{"removed": 1})
	expect(t, retain(), 1, event{"days": 30})
	expect(t, retain("off"), 1, event{"days": 0, "removed": 0})
	expect(t, succeed(t, "log", "search", "--db", path), 2, event{})
	expect(t, succeed(t, "log", "search", "--db", path, "--since", "30d"), 1, event{"id": 3})
	expect(t, succeed(t, "contacts", "list", "--db", path), 1, event{})
}

func TestLogExplainsWrongUsage(t *testing.T) {
	for args, says := range map[string]string{
		"search --since yesterday": "not a time", "search --since 2026-03-02 --until 2026-03-01": "after its start", "--kind calls search": "--kind takes",
		"export --origin air a.csv": "real or simulated", "note 1": "ID and a TEXT", "note x y": "is a number", "retain 0": "or off", "backup": "one FILE",
	} {
		o := pdtctl(t, nil, append([]string{"log", "--db", filepath.Join(t.TempDir(), "log.db")}, strings.Fields(args)...)...)
		if o.code != exitUsage || !strings.Contains(o.errOut, says) {
			t.Errorf("%s: exit %d: %s", args, o.code, o.errOut)
		}
	}
}

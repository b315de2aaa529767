package ui

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/test"
	"fyne.io/fyne/v2/widget"

	"pdtdesk/app/internal/book"
	"pdtdesk/app/internal/options"
	"pdtdesk/app/internal/report"
	"pdtdesk/app/internal/ui/kit"
	"pdtdesk/app/internal/words"
	"pdtdesk/internal/stack/pdt/monitor"
	"pdtdesk/internal/stack/pdt/numbering"
	"pdtdesk/internal/stack/pdt/pdu"
	"pdtdesk/internal/stack/pdt/profile"
	"pdtdesk/internal/storage"
)

// loggedMessage goes to the group 32820901, whose address is also that of the individual 32820200.
func loggedMessage(from, text string) storage.Entry {
	src, _, _ := numbering.Parse(from)
	dst, _, _ := numbering.Parse("32820901")
	event := &monitor.Message{Place: monitor.Place{Profile: profile.PDT(), Freq: 382_087_500}, Parties: pdu.Parties{Src: src, Dst: dst, Group: true}, Text: text}
	record := report.FromEvent(event)
	return report.Entry(event, &record)
}

// addToLog stores a run that began so many days ago.
func addToLog(t testing.TB, dataDir string, daysAgo int, entries ...storage.Entry) {
	t.Helper()
	db, err := storage.Open(filepath.Join(dataDir, options.LogFile))
	if err != nil {
		t.Fatal(err)
	}
	defer db.Close()
	run, err := db.Begin(storage.Source{Name: "site", Start: time.Now().AddDate(0, 0, -daysAgo)})
	if err == nil {
		err = run.Add(entries)
	}
	if err != nil {
		t.Fatal(err)
	}
}

// newLogUser opens a log with two messages from 40 days ago and one from today.
func newLogUser(t *testing.T) *user {
	folder := t.TempDir()
	addToLog(t, folder, 40, loggedMessage("32820201", "河堤管涌"), loggedMessage("32820202", "道路中断"))
	addToLog(t, folder, 0, loggedMessage("32820201", "水位回落"))
	u := newUser(t, request{dataDir: folder, screen: "log"})
	u.see("Found: 3")
	return u
}

func (u *user) chooseLogFilter(option string) {
	u.Helper()
	find(u, func(s *widget.Select) bool { return slices.Contains(s.Options, option) }).SetSelected(option)
}

func TestTheLogIsSearchedByTextPartyTimeAndKind(t *testing.T) {
	u := newLogUser(t)
	if _, err := u.desk.Book.Save(book.Contact{Name: "张三", Number: "32820201"}); err != nil {
		t.Fatal(err)
	}
	u.fill("Search", "涌")
	u.see("Found: 1", "张三")
	u.tap("河堤管涌")
	u.see("From: 张三 · 32820201")
	u.press("Clear")
	u.see("Found: 3")

	u.fill("Party", "张")
	u.see("Found: 2")
	u.chooseLogFilter("Last 7 days")
	u.see("Found: 1", "水位回落")
	u.chooseLogFilter("Time range…")
	u.fill("2026-03-01", "soon")
	u.press("Apply")
	u.see("is not a time")
	u.fill("2026-03-01", "")
	u.fill("2026-03-02", time.Now().AddDate(0, 0, -40).Format(time.DateOnly))
	u.press("Apply")
	u.see("河堤管涌", "Found: 1")
	u.chooseLogFilter("Calls")
	u.see("Nothing in the log matches.")

	u.press("Clear")
	u.fill("Party", "32820901")
	u.see("Found: 3")
	u.fill("Party", "32820200")
	u.see("Found: 0")
}

func TestANoteIsFoundAndOutlivesTheRetention(t *testing.T) {
	u := newLogUser(t)
	u.tap("道路中断")
	u.press("Note…")
	u.fill("Leave it empty", "已抢通")
	u.press("Save")
	u.see("Note: 已抢通 · 道路中断")

	u.press("Retention…")
	u.fill("Leave it empty", "a month")
	u.press("Apply")
	u.see("must be from 1 to")
	u.fill("Leave it empty", "30")
	u.press("Apply")
	u.see("Events older than 30 days: 1.")
	u.press("Cancel")
	if days, _ := u.desk.Log.Retention(); days != 0 {
		t.Errorf("%d days were set without consent", days)
	}
	u.press("Retention…")
	u.fill("Leave it empty", "30")
	u.press("Apply")
	u.press("Remove")
	u.see("Removed: 1", "Found: 2")
	u.fill("Search", "抢")
	u.see("Found: 1", "道路中断")

	// The next start prunes unasked.
	addToLog(t, u.desk.DataDir, 31, loggedMessage("32820201", "过期"))
	next := newUser(t, request{dataDir: u.desk.DataDir, screen: "log"})
	next.see("Found: 2")
}

func TestABackupIsRestoredInTheOpenWindowAndOverADamagedLog(t *testing.T) {
	u := newLogUser(t)
	u.press("Back up…")
	u.press("Save")
	u.see("Saved ")
	backups, _ := filepath.Glob(filepath.Join(u.desk.DataDir, "pdtdesk-backup-*.db"))
	if len(backups) != 1 {
		t.Fatal(backups)
	}
	addToLog(t, u.desk.DataDir, 0, loggedMessage("32820201", "备份之后"))
	if _, err := u.desk.Book.Save(book.Contact{Name: "张三", Number: "32820201"}); err != nil {
		t.Fatal(err)
	}
	u.see("Found: 4", "张三")

	damaged := filepath.Join(t.TempDir(), options.LogFile)
	if whole, err := os.ReadFile(backups[0]); err != nil || os.WriteFile(damaged, whole[:len(whole)/2], 0o600) != nil {
		t.Fatal("no damaged copy was made")
	}
	restore := func(u *user, path string, told ...string) {
		u.press("Restore…")
		u.fill("Path of a backup", path)
		u.press("Restore")
		u.see(told...)
		u.press("Close")
	}
	restore(u, damaged, "Nothing was restored", "damaged")
	u.see("Found: 4")
	restore(u, backups[0], "The backup is now in use.", "replaced")
	u.see("Found: 3")
	u.seeNo("张三")

	u = newUser(t, request{dataDir: filepath.Dir(damaged), screen: "log"})
	u.see("The log cannot be read.")
	restore(u, backups[0], "start it again")
	newUser(t, request{dataDir: filepath.Dir(damaged), screen: "log"}).see("Found: 3")
}

func TestARecordingIsMarkedInTheLogAndGoesToItsPlayer(t *testing.T) {
	u := newLogUser(t)
	u.seeNo("Audio")
	recorded := loggedMessage("32820201", "有录音")
	recorded.Speech = []byte{1}
	addToLog(t, u.desk.DataDir, 0, recorded)
	u.see("Audio 有录音")
	u.tap("有录音")
	u.see("Cannot be played")
	u.tap("水位回落")
	u.seeNo("Cannot be played")
}

func TestTheLogScrollsPastWhatItHoldsAndAnExportCanBeCancelled(t *testing.T) {
	const events = 10_500
	folder := t.TempDir()
	var entries []storage.Entry
	for i := range events {
		entries = append(entries, loggedMessage("32820201", fmt.Sprintf("第%d条", i+1)))
	}
	addToLog(t, folder, 0, entries...)
	u := newUser(t, request{dataDir: folder, screen: "log"})
	u.tap("第10500条")
	u.await("the oldest event", func() bool {
		u.desk.Window.Canvas().Focused().TypedKey(&fyne.KeyEvent{Name: fyne.KeyEnd})
		return strings.Contains(u.text(), "第1条")
	})
	u.see("Events 501 to 10500")
	u.press("Back to the newest")
	u.see("第10500条")

	u.press("Export…")
	find(u, func(e *kit.Entry) bool { return strings.HasSuffix(e.Text, ".xlsx") }).SetText("all.xlsx")
	test.Tap(find(u, func(b *widget.Button) bool { return b.Text == "Save" }))
	u.desk.RunPosted()
	kit.CloseDialog()
	u.see("Cancelled")
	if _, err := os.Stat(filepath.Join(folder, "all.xlsx")); err == nil {
		t.Error("a part was written")
	}
}

// BenchmarkLogScrolling turns the wheel through 30,000 of a million rows, half a screen a frame. It
// times all that the window's goroutine does but paint, and fails if over 1% of frames are late.
func BenchmarkLogScrolling(b *testing.B) {
	const frames, rowsPerFrame, frameTime = 2000, 15, time.Second / 60
	folder := b.TempDir()
	b.Setenv("HOME", folder)
	var entries []storage.Entry
	for i := range 50_000 {
		entries = append(entries, loggedMessage("32820201", fmt.Sprintf("第%d条：河堤出现管涌，请派救护车", i)))
	}
	for day := range 20 {
		addToLog(b, folder, 20-day, entries...)
	}
	u := &user{shell: open(test.NewTempApp(b), request{dataDir: folder, screen: "log", language: words.English})}
	defer u.desk.Close()
	shown := u.visible()
	table := shown[slices.IndexFunc(shown, func(o fyne.CanvasObject) bool { return strings.HasPrefix(fmt.Sprintf("%T", o), "*kit.Table") })]

	var times []time.Duration
	for b.Loop() {
		for range frames {
			started := time.Now()
			table.(fyne.Scrollable).Scrolled(&fyne.ScrollEvent{Scrolled: fyne.Delta{DY: -8 * rowsPerFrame}})
			u.tick(started)
			times = append(times, time.Since(started))
			time.Sleep(time.Until(started.Add(frameTime)))
		}
	}
	var first, last int
	_, status, _ := strings.Cut(u.text(), "Events ")
	if _, err := fmt.Sscanf(status, "%d to %d", &first, &last); err != nil || last < len(times)*rowsPerFrame*95/100 {
		b.Errorf("the rows did not keep up with the wheel: %d were reached, %v", last, err)
	}
	slices.Sort(times)
	slow := times[len(times)*99/100]
	b.ReportMetric(times[len(times)/2].Seconds()*1000, "median-ms")
	b.ReportMetric(slow.Seconds()*1000, "p99-ms")
	if slow >= frameTime {
		b.Errorf("1%% of frames take %v or more, and the target is under %v", slow, frameTime)
	}
}

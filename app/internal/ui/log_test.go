package ui

import (
	"bytes"
	"fmt"
	"math/rand/v2"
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
	"pdtdesk/internal/audio/audiotest"
	"pdtdesk/internal/audio/memory"
	"pdtdesk/internal/audio/vocoder"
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
	u.fill("Such as 2026-03-01", "soon")
	u.press("Apply")
	u.see("is not a time")
	u.fill("Such as 2026-03-01", "")
	u.fill("Such as 2026-03-02", time.Now().AddDate(0, 0, -40).Format(time.DateOnly))
	u.press("Apply")
	u.see("河堤管涌", "Found: 1")
	u.press("Calls")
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

func TestTheLogFollowsNewEventsUntilARowIsSelected(t *testing.T) {
	u := newLogUser(t)
	find(u, func(e *kit.Entry) bool { return strings.HasPrefix(e.PlaceHolder, "Search") }).TypedKey(&fyne.KeyEvent{Name: fyne.KeyReturn})
	u.see("From: 32820201", "Back to the newest")
	addToLog(t, u.desk.DataDir, 0, loggedMessage("32820201", "新消息"))
	u.press("Back to the newest")
	u.see("Found: 4", "Select an event")
	u.seeNo("Back to the newest")
	addToLog(t, u.desk.DataDir, 0, loggedMessage("32820201", "更新的消息"))
	u.see("Found: 5")

	u.fill("Search", fmt.Sprint(rand.Perm(1000)))
	u.see("A search can have at most")
}

func TestADrillsNamesFindItsEventsAndNeverLabelRealOnes(t *testing.T) {
	folder := t.TempDir()
	addToLog(t, folder, 1, loggedMessage("32820201", "真实消息"))
	u := newUser(t, request{dataDir: folder, screen: "log", source: "demo"})
	u.await("the drill", func() bool { return u.desk.Emulation() != nil })
	u.fill("Party", "command")
	u.see("SIM", "command")
	u.chooseLogFilter("Real only")
	u.see("Found: 1", "32820201 32820901 真实消息")
}

func TestTheSearchIsExportedInEachFormat(t *testing.T) {
	u := newLogUser(t)
	u.fill("Search", "涌")
	u.see("Found: 1")
	u.press("Export…")
	u.saveAs(".xlsx", "log.pdf")
	u.see("must end in")
	u.press("Cancel")
	for _, name := range []string{"log.csv", "log.xlsx", "log.json"} {
		u.press("Export…")
		path := u.saveAs(".xlsx", name)
		u.await(name, func() bool { return u.desk.Notice() == "Wrote 1 events to "+path })
		if data, _ := os.ReadFile(path); !bytes.Contains(data, []byte("河堤管涌")) && !bytes.Contains(data, []byte("xl/worksheets")) {
			t.Errorf("%s holds %.200q", name, data)
		}
	}
}

// saveAs replaces the suggested name, which has an ending, and returns the file's path.
func (u *user) saveAs(suggestedEnding, name string) string {
	u.Helper()
	find(u, func(e *kit.Entry) bool { return strings.HasSuffix(e.Text, suggestedEnding) }).SetText(name)
	u.press("Save")
	return filepath.Join(u.desk.DataDir, name)
}

// loggedCall is one talker's.
func loggedCall(alias string, options pdu.CallOptions, bursts []vocoder.Frames) storage.Entry {
	call := &monitor.Call{Place: monitor.Place{Profile: profile.PDT()}, Parties: pdu.Parties{Src: 1, Dst: 2}, Alias: alias, Speech: make([]monitor.Transmission, 1)}
	call.Speech[0].CallOptions, call.Speech[0].Frames = options, bursts
	record := report.FromEvent(call)
	return report.Entry(call, &record)
}

func (u *user) selectLogged(text string) {
	u.Helper()
	u.fill("Search", text)
	u.await(text, func() bool {
		return strings.Contains(u.text(), "“"+text+"”") && strings.Contains(u.text(), "Found: 1")
	})
	u.tap("Audio")
}

func TestACallIsReplayedFromTheLog(t *testing.T) {
	bursts, _ := vocoder.Clip("mayday", false)
	speech, folder, system := audiotest.Decode(t, audiotest.Codec2(t), bursts, false), t.TempDir(), memory.New(vocoder.Rate)
	addToLog(t, folder, 0, loggedCall("boat", pdu.CallOptions{Vocoder: pdu.Codec2}, bursts))
	defer system.Run()()
	u := newUser(t, request{dataDir: folder, screen: "log", sound: system})
	u.selectLogged("boat")
	u.see("0.0 s of")
	u.await("the speaker", func() bool { return u.desk.Console.Sound.Status().OutputOpen })
	system.Played()
	u.press("Play")
	u.seeNo("Stop")
	if likeness := audiotest.Likeness(speech, system.Played()); likeness < audiotest.Alike {
		t.Errorf("the likeness to what was said is %.2f", likeness)
	}

	waveform := find(u, func(o fyne.Widget) bool { return fmt.Sprintf("%T", o) == "*replay.waveform" })
	test.TapAt(waveform.(fyne.Tappable), fyne.NewPos(waveform.Size().Width/2, 1))
	if _, left, _ := u.desk.Console.Sound.Replaying(); left != time.Duration(len(speech)/2)*time.Second/vocoder.Rate {
		t.Errorf("%v is left from the middle of %d samples", left, len(speech))
	}
	u.press("Save…")
	path := u.saveAs(".wav", "call.wav")
	u.see("Saved ")
	if wav, _ := os.ReadFile(path); len(wav) != 44+2*len(speech) {
		t.Errorf("%d bytes are saved of %d samples", len(wav), len(speech))
	}
}

func TestACallThatCannotBePlayedSaysWhyAndGivesUpItsFrames(t *testing.T) {
	folder, nvoc := t.TempDir(), vocoder.Frames{1, 2, 3, 26: 27}
	damaged := loggedCall("damaged", pdu.CallOptions{}, nil)
	damaged.Speech = []byte{1, 2}
	addToLog(t, folder, 0, damaged, loggedCall("real", pdu.CallOptions{}, []vocoder.Frames{nvoc, {}, nvoc}))
	u := newUser(t, request{dataDir: folder, screen: "log"})
	u.selectLogged("damaged")
	u.see("Cannot be played", "The recording is damaged")
	u.selectLogged("real")
	u.see("Cannot be played", "NVOC")
	u.press("Save…")
	u.saveAs(".frames", "call.wav")
	u.see("NVOC")
	path := u.saveAs(".wav", "call.frames")
	u.see("Saved ")
	if saved, _ := os.ReadFile(path); !bytes.Equal(saved, slices.Concat(nvoc[:], make([]byte, len(nvoc)), nvoc[:])) {
		t.Errorf("%x is saved", saved)
	}
	u.press("Back to the newest")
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

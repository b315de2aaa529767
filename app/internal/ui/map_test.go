package ui

import (
	"bytes"
	"database/sql"
	"image"
	"image/color"
	"image/png"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/test"
	"fyne.io/fyne/v2/widget"

	"pdtdesk/app/internal/book"
	"pdtdesk/app/internal/report"
	"pdtdesk/internal/stack/pdt/content"
	"pdtdesk/internal/stack/pdt/monitor"
	"pdtdesk/internal/stack/pdt/numbering"
	"pdtdesk/internal/stack/pdt/pdu"
	"pdtdesk/internal/stack/pdt/profile"
	"pdtdesk/internal/storage"
)

func loggedEvent(event monitor.Event) storage.Entry {
	record := report.FromEvent(event)
	return report.Entry(event, &record)
}

func loggedPosition(from string, lat, lon float64) storage.Entry {
	src, _, _ := numbering.Parse(from)
	return loggedEvent(&monitor.Position{Place: monitor.Place{Profile: profile.PDT()}, Src: src, Position: content.Position{Lat: lat, Lon: lon}})
}

func loggedEmergency(from string) storage.Entry {
	src, _, _ := numbering.Parse(from)
	return loggedEvent(&monitor.Call{Place: monitor.Place{Profile: profile.PDT()}, Parties: pdu.Parties{Src: src, Dst: 1}, Emergency: true})
}

// newMapUser opens a log in which one radio has gone a tenth of a degree north of another.
func newMapUser(t *testing.T, more ...storage.Entry) *user {
	folder := t.TempDir()
	addToLog(t, folder, 0, append(more, loggedPosition("32820201", 30.5, 114.3), loggedPosition("32820202", 30.55, 114.35), loggedPosition("32820202", 30.6, 114.3))...)
	u := newUser(t, request{dataDir: folder, screen: "map"})
	u.see("32820201", "32820202")
	return u
}

type mapSurface interface {
	fyne.Widget
	fyne.Draggable
	fyne.Focusable
	fyne.Tappable
}

func (u *user) mapSurface() mapSurface {
	u.Helper()
	return find(u, func(mapSurface) bool { return true })
}

// onMap is the text that the map itself shows.
func (u *user) onMap() (texts []string) {
	for _, part := range test.WidgetRenderer(u.mapSurface()).Objects() {
		if line, ok := part.(interface{ Text() string }); ok {
			texts = append(texts, line.Text())
		}
	}
	return texts
}

func TestTheMapMeasuresBetweenPartiesAndToAPoint(t *testing.T) {
	u := newMapUser(t)
	u.visit("map", "32820201")
	u.see("32820201 · Real radio", "30.50000°N 114.30000°E", "30°30′00.0″N 114°18′00.0″E")
	u.press("Measure from here")
	u.see("Now select another")
	u.visit("map", "32820202")
	u.see("Measured from 32820201 Range and bearing 11.1 km · 000°")

	// That party is now in the middle, so the point to its right is east of north.
	surface := u.mapSurface()
	test.TapAt(surface, fyne.NewPos(surface.Size().Width/2+100, surface.Size().Height/2))
	u.see("Point on the map", "30.60000°N 114.3")
	if !regexp.MustCompile(`Range and bearing 11\.\d km · 01\d°`).MatchString(u.text()) {
		t.Errorf("the course is wrong in: %s", u.text())
	}
	u.press("Stop measuring")
	u.seeNo("km ·")
	u.visit("map", "32820299")
	u.see("32820299 has reported no position")
}

func TestTheMapIsPannedZoomedAndFitted(t *testing.T) {
	u := newMapUser(t)
	surface, fitted := u.mapSurface(), u.onMap()
	expect := func(text string, shown bool) {
		t.Helper()
		if slices.Contains(u.onMap(), text) != shown {
			t.Fatalf("%s should be shown: %v, in %q", text, shown, u.onMap())
		}
	}
	expect("30.50°N", true)
	expect("2 km", true)
	surface.TypedRune('-')
	expect("5 km", true)
	surface.Dragged(&fyne.DragEvent{Dragged: fyne.NewDelta(2000, 0)})
	expect("32820201", false)
	if u.press("Fit all"); !slices.Equal(u.onMap(), fitted) {
		t.Errorf("it shows %q, and showed %q", u.onMap(), fitted)
	}
}

func TestAnAlarmStaysUntilItIsAcknowledged(t *testing.T) {
	u := newMapUser(t, loggedEmergency("32820202"))
	if _, err := u.desk.Book.Save(book.Contact{Name: "冲锋舟", Number: "32820202"}); err != nil {
		t.Fatal(err)
	}
	u.see("30.60000°N 114.30000°E ALARM", "ALARM · 冲锋舟", "! 冲锋舟")
	u.press("Show on map")
	u.press("Acknowledge")
	u.see("Acknowledged")
	u.seeNo("ALARM")

	u.awaitMapSettings("acknowledged")
	u.desk.Restyle()
	if u.see("冲锋舟"); strings.Contains(u.text(), "ALARM") {
		t.Error("the acknowledgement was forgotten")
	}
	addToLog(t, u.desk.DataDir, 0, loggedEmergency("32820203"))
	u.see("! 32820203", "position unknown ALARM")
}

func TestAnAlarmFromAWrongClockSilencesNoLaterOne(t *testing.T) {
	u := newMapUser(t)
	for _, daysAgo := range []int{-365, 0} {
		addToLog(t, u.desk.DataDir, daysAgo, loggedEmergency("32820201"))
		u.press("Acknowledge")
		if strings.Contains(u.text(), "ALARM") {
			t.Fatal("it is still waiting")
		}
	}
}

func (u *user) awaitMapSettings(text string) {
	u.Helper()
	u.await(text+" in map.toml", func() bool {
		kept, _ := os.ReadFile(filepath.Join(u.desk.DataDir, "map.toml"))
		return strings.Contains(string(kept), text)
	})
}

func TestTheMapSaysWhyItIsEmptyAndExportsWhatItShows(t *testing.T) {
	u := newUser(t, request{screen: "map"})
	u.see("No positions yet", "Start the demo")
	addToLog(t, u.desk.DataDir, 3, loggedPosition("32820201", 30.5, 114.3))
	u.see("the filters above hide them all")
	u.press("Show them all")
	u.see("32820201", "3 days")

	addToLog(t, u.desk.DataDir, 0, loggedPosition("32820202", -30.6, -70.25))
	find(u, func(s *widget.Select) bool { return s.Selected == "All times" }).SetSelected("Last hour")
	u.see("32820202", "Hidden by the filters: 1")
	for name, place := range map[string]string{"a.gpx": `lat="-30.600000" lon="-70.250000"`, "a.kml": "-70.250000,-30.600000"} {
		if text := u.exported(name); !strings.Contains(text, place) || strings.Contains(text, "32820201") {
			t.Errorf("%s holds %s", name, text)
		}
	}
}

// writeTiles makes a map of the one tile of zoom 8 that holds newMapUser's radios.
func writeTiles(t *testing.T, colour color.RGBA) string {
	var tile bytes.Buffer
	_ = png.Encode(&tile, image.NewPaletted(image.Rect(0, 0, 256, 256), color.Palette{colour}))
	path := filepath.Join(t.TempDir(), "county.mbtiles")
	db, err := sql.Open("sqlite3", path)
	if err == nil {
		defer db.Close()
		_, err = db.Exec(`CREATE TABLE metadata (name, value); INSERT INTO metadata VALUES ('attribution', '<b>&copy; Survey</b>');
			CREATE TABLE tiles (zoom_level, tile_column, tile_row, tile_data); INSERT INTO tiles VALUES (8, 209, 150, ?)`, tile.Bytes())
	}
	if err != nil {
		t.Fatal(err)
	}
	return path
}

func TestABaseMapIsShownAndRemembered(t *testing.T) {
	u, green := newMapUser(t), color.RGBA{G: 200, A: 255}
	path := writeTiles(t, green)
	use := func(path string) {
		u.press("Base map…")
		u.fill("An .mbtiles file", path)
		u.press("Use this map")
	}
	seeTiles := func() {
		t.Helper()
		u.see("county.mbtiles · © Survey")
		find(u, func(i *canvas.Image) bool {
			picture, ok := i.Image.(*image.RGBA)
			return ok && picture.At(picture.Rect.Dx()/2, picture.Rect.Dy()/2) == green
		})
	}
	use(path)
	seeTiles()
	u.awaitMapSettings("county.mbtiles")
	use(filepath.Join(u.desk.DataDir, "map.toml"))
	u.see("is not an MBTiles map")
	u.press("Close")
	u.desk.Restyle()
	seeTiles()
	u.mapSurface().Dragged(&fyne.DragEvent{Dragged: fyne.NewDelta(0, 50_000)})
	u.see("county.mbtiles has no tiles for this view")

	if err := os.Remove(path); err != nil {
		t.Fatal(err)
	}
	u.desk.Restyle()
	u.see("The base map cannot be used", "32820201")
	use("")
	u.seeNo("The base map cannot be used")
}

func TestTheMapFollowsADrillFromTheUsersRadio(t *testing.T) {
	path := filepath.Join(t.TempDir(), "drill.toml")
	// The emergency call lasts as long as the drill, so the log never has it.
	drill := `title = "Drill"
duration = 120
operator = "me"
groups = [{ name = "all", number = "32820901" }]
sites = [{ name = "site", channels = [2191, 2203] }]
radios = [
  { name = "me", number = "32820201", place = [0, 1], group = "all" },
  { name = "boat", number = "32820202", place = [3, 1], group = "all", share_position = true },
]
steps = [{ at = 1, do = "settle" }, { who = "boat", do = "emergency" }, { who = "boat", do = "press" }]
`
	if err := os.WriteFile(path, []byte(drill), 0o600); err != nil {
		t.Fatal(err)
	}
	u := newUser(t, request{source: path, screen: "map"})
	u.see("My position SIM", "SIMULATED ALARM", "! boat SIM 3.0 km · 090°")

	// A real radio of the same number is another party, with neither the drill's name nor a range.
	addToLog(t, u.desk.DataDir, 0, loggedPosition("32820202", 30.6, 104))
	u.see("32820202 –")
	find(u, func(s *widget.Select) bool { return s.Selected == "Real and simulated" }).SetSelected("Real only")
	u.seeNo("boat SIM")
	u.seeNo("My position")
}

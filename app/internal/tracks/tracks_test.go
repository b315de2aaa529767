package tracks

import (
	"encoding/xml"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"pdtdesk/internal/stack/pdt/content"
	"pdtdesk/internal/storage"
)

var noon = time.Date(2026, 7, 1, 12, 0, 0, 0, time.UTC)

func entry(kind string, seconds int, keys string) storage.Entry {
	return storage.Entry{Kind: kind, T: time.Duration(seconds) * time.Second, JSON: fmt.Appendf(nil, `{"event":%q,"src":7,%s}`, kind, keys)}
}

func TestFollowingTheLog(t *testing.T) {
	db, err := storage.Open(filepath.Join(t.TempDir(), "log.db"))
	if err != nil {
		t.Fatal(err)
	}
	defer db.Close()
	var follower Follower
	expect := func(session *storage.Session, want string, entries ...storage.Entry) {
		t.Helper()
		if err := session.Add(entries); err != nil {
			t.Fatal(err)
		}
		parties, err := follower.Read(t.Context(), db)
		got := map[bool]string{}
		for _, p := range parties {
			last, _ := p.Last()
			got[p.Simulated] = fmt.Sprintf("%d fixes to %v, %d alarms", len(p.Fixes), last.Lat, len(p.Alarms))
		}
		if both := got[false] + "|" + got[true]; err != nil || both != want {
			t.Fatalf("got %q (%v), want %q", both, err, want)
		}
	}
	recording := storage.Source{Start: noon, Identity: "recording"}
	air, _ := db.Begin(recording)
	drill, _ := db.Begin(storage.Source{Start: noon, Simulated: true})
	expect(air, "1 fixes to 30, 0 alarms|", entry("position", 9, `"lat":30,"lon":114`), entry("position", 10, `"lat":0,"lon":0`),
		entry("message", 1, `"status":1`), entry("call", 2, `"emergency":false`))
	expect(drill, "1 fixes to 30, 0 alarms|0 fixes to 0, 1 alarms", entry("message", 1, `"status":1`), entry("call", 2, `"emergency":true`),
		entry("message", 60, `"status":40`))
	// A row may come late, and for an older session.
	expect(air, "2 fixes to 30, 1 alarms|0 fixes to 0, 1 alarms", entry("position", 3, `"lat":31,"lon":114`), entry("call", 4, `"emergency":true`))
	// Reading a recording again removes the rows of the run that was cut short.
	again, _ := db.Begin(recording)
	expect(again, "1 fixes to 32, 0 alarms|0 fixes to 0, 1 alarms", entry("position", 1, `"lat":32,"lon":114`))
}

func TestExportsParseWithTheirNamesAndPlaces(t *testing.T) {
	const name = `冲锋舟 <1> & "2"`
	fix := func(minutes int, lat float64) Fix {
		return Fix{noon.Add(time.Duration(minutes) * time.Minute), content.Position{Lat: lat, Lon: 114.5}}
	}
	parties := []Named{
		{Party{Who: Who{Address: 7, Simulated: true}, Fixes: []Fix{fix(0, 30), fix(1, 30.1), fix(90, 30.2)}, Alarms: []time.Time{noon.Add(2 * time.Minute)}}, name},
		{Party{Who: Who{Address: 8}, Alarms: []time.Time{noon}}, "never placed"},
	}
	var got struct {
		Waypoints []struct {
			Lat  float64 `xml:"lat,attr"`
			Name string  `xml:"name"`
		} `xml:"wpt"`
		Segments []struct{} `xml:"trk>trkseg"`
		Folders  []string   `xml:"Document>Folder>name"`
		Lines    []string   `xml:"Document>Folder>Placemark>LineString>coordinates"`
	}
	for _, file := range []string{"map.gpx", "map.KML"} {
		path := filepath.Join(t.TempDir(), file)
		if err := Export(path, parties); err != nil {
			t.Fatal(err)
		}
		data, _ := os.ReadFile(path)
		if err := xml.Unmarshal(data, &got); err != nil {
			t.Fatal(err)
		}
	}
	if w := got.Waypoints; len(w) != 2 || w[0].Name != "[SIM] "+name || w[0].Lat != 30.2 || !strings.HasSuffix(w[1].Name, "ALARM") || w[1].Lat != 30.1 || len(got.Segments) != 2 {
		t.Errorf("the GPX has %+v", got)
	}
	if fmt.Sprint(got.Folders, got.Lines) != "[[SIM] "+name+"] [114.500000,30.000000 114.500000,30.100000]" {
		t.Errorf("the KML has %q and %q", got.Folders, got.Lines)
	}
}

package coverage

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

func TestASurveyKeepsItsHolesAndRestsWhenStill(t *testing.T) {
	folder := t.TempDir()
	db, err := storage.Open(filepath.Join(folder, "log.db"))
	if err != nil {
		t.Fatal(err)
	}
	defer db.Close()
	r, second := NewRecorder(db), 0
	if err := r.Start(Survey{Source: "=radio <1>", Unit: DBm}, func() (Reading, bool) {
		// It moves for 5 s, the last two out of coverage, and then stands for 20.
		reading := Reading{Position: &content.Position{Lat: 30, Lon: 104 + 0.001*float64(min(second, 4))}}
		if second < 3 {
			reading.Level, reading.BER = new(-85.0-10*float64(second)), new(0.015)
		}
		return reading, second != 1
	}); err != nil {
		t.Fatal(err)
	}
	for ; second < 25; second++ {
		r.Step(time.Unix(1e9+int64(second), 0))
	}
	surveys, _ := db.Surveys()
	points, _ := db.SurveyPoints(surveys[0].ID, 0)
	var grades []Grade
	for _, p := range points {
		grades = append(grades, Scale{Unit: DBm}.Of(p), Scale{ByBER: true}.Of(p))
	}
	if got := fmt.Sprint(surveys[0].Points, grades); got != "6 [1 2 3 2 5 5 5 5 5 5 5 5]" {
		t.Fatal(got)
	}
	for ending, want := range map[string]string{".csv": ",30,104.003,,,'=radio <1>,", ".KML": "<styleUrl>#grade5</styleUrl>"} {
		path := filepath.Join(folder, "survey"+ending)
		err := Export(path, surveys[0], points)
		if data, _ := os.ReadFile(path); err != nil || !strings.Contains(string(data), want) || ending == ".KML" && xml.Unmarshal(data, new(any)) != nil {
			t.Errorf("%v\n%s", err, data)
		}
	}
	if err := db.DeleteSurvey(surveys[0].ID); err != nil {
		t.Fatal(err)
	}
	if left, _ := db.SurveyPoints(surveys[0].ID, 0); len(left) > 0 {
		t.Error("its points were left")
	}
}

func FuzzParsePosition(f *testing.F) {
	f.Add("30.57000°N 104.07000°E")
	f.Add("-30.5，１０４")
	f.Fuzz(func(t *testing.T, text string) {
		if p, err := ParsePosition(text); err == nil && !(p.Lat >= -90 && p.Lat <= 90 && p.Lon >= -180 && p.Lon <= 180) {
			t.Fatal(p)
		}
	})
}

package soak

import (
	"os"
	"runtime"
	"strings"
	"testing"
)

func TestALeakOfEachKindIsSeen(t *testing.T) {
	var kept [][]byte
	for name, leak := range map[string]func(*testing.T){
		"heap-MB":    func(*testing.T) { kept = append(kept, make([]byte, 1<<20)) },
		"goroutines": func(t *testing.T) { go func() { <-t.Context().Done() }() },
		"files": func(t *testing.T) {
			file, _ := os.Open(os.DevNull)
			t.Cleanup(func() { _ = file.Close() })
		},
	} {
		t.Run(name, func(t *testing.T) {
			var readings []Reading
			for range 12 {
				leak(t)
				r, err := Read()
				if err != nil {
					t.Fatal(err)
				}
				readings = append(readings, r)
			}
			if rises := strings.Join(Rises(readings), "\n"); !strings.Contains(rises, name+" rose") {
				t.Errorf("the rises are %q", rises)
			}
		})
	}
	runtime.KeepAlive(kept)
}

func TestWarmingUpAndOneSpikeAreNoLeak(t *testing.T) {
	var readings []Reading
	for _, mb := range []float64{10, 40, 80, 100, 100, 100, 100, 300, 101} {
		readings = append(readings, Reading{ResidentMB: mb})
	}
	if rises := Rises(readings); rises != nil {
		t.Error(rises)
	}
	if readings[8].ResidentMB = 110; Rises(readings) == nil || Rises(readings[:3]) == nil {
		t.Error("a rise of a tenth, or a run of three readings, passes")
	}
}

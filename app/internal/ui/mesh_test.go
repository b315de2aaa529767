package ui

import (
	"os"
	"path/filepath"
	"slices"
	"testing"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/widget"

	"pdtdesk/app/internal/ui/kit"
)

func TestTheMeshFormsCarriesSplitsAndHeals(t *testing.T) {
	u := newUser(t, request{screen: "mesh"})
	find(u, func(s *widget.Select) bool { return s.Selected == "×1" }).SetSelected("×20")
	u.see("Joined: 12 of 12", "Master node")
	u.press("Send a text…")
	u.fill("Any text", "全体撤离")
	u.press("Send")
	u.see("Text from Node 1: 全体撤离", "Delivered in")

	path := filepath.Join(t.TempDir(), "堤坝.bin")
	content := slices.Repeat([]byte{0, 1, 255}, 100_000)
	if err := os.WriteFile(path, content, 0o600); err != nil {
		t.Fatal(err)
	}
	u.press("Send a file…")
	u.fill("Up to 16 MB", path)
	u.press("Send")
	u.see("File from Node 1: 堤坝.bin, 300000 bytes", "Saved")
	saved, _ := filepath.Glob(filepath.Join(u.desk.DataDir, "mesh", "*堤坝.bin"))
	if got, err := os.ReadFile(saved[0]); err != nil || !slices.Equal(got, content) {
		t.Errorf("%d bytes were saved: %v", len(got), err)
	}

	u.press("Start a stream…")
	u.press("Start")
	u.seeNo("Dynamic: 0")
	u.tap("PDUs")
	u.press("Pause")
	u.tap("MAC › AMD › PDCP")
	u.see("LCID", "SDU, LCID 4")
	u.press("Go on")
	u.tap("Overview")
	u.press("Stop streams")
	u.see("Dynamic: 0")

	u.press("Cut in two")
	u.see("Subnets: 2")
	u.desk.Restyle()
	u.press("Mend the cut")
	u.see("Subnets: 1", "Joined: 12 of 12")

	number := find(u, func(l *kit.Line) bool { return l.Text() == "1" })
	type topology interface {
		fyne.Draggable
		fyne.SecondaryTappable
	}
	plan := find(u, func(topology) bool { return true })
	from := number.Position().AddXY(4, 8)
	plan.Dragged(&fyne.DragEvent{PointEvent: fyne.PointEvent{Position: fyne.NewPos(0, from.Y)}, Dragged: fyne.NewDelta(-from.X, 0)})
	plan.DragEnd()
	u.see("Has no neighbour left")
	u.press("Add one with a wrong key")
	u.see("Node 13", "Hears a subnet with another key")
}

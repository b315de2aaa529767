package atlas

import (
	"fmt"
	"image"
	"image/color"

	"fyne.io/fyne/v2"

	"pdtdesk/app/internal/chart"
	"pdtdesk/app/internal/ui/kit"
	"pdtdesk/app/internal/ui/look"
	"pdtdesk/app/internal/words"
	"pdtdesk/internal/geo"
	"pdtdesk/internal/stack/pdt/content"
)

// drawGrid rules round latitudes and longitudes, and numbers them along the left and the top.
func (s *surface) drawGrid(size fyne.Size) {
	const apart = 90
	d, view := &s.drawing, s.view.Bounds()
	northWest, southEast := view.NorthWest.Position(), view.SouthEast.Position()
	rule := color.Color(look.Colours.Rule)
	if s.base.image.Visible() {
		rule = color.NRGBA{0x60, 0x68, 0x70, 0x60}
	}
	lons, lonPlaces := chart.Axis{Low: northWest.Lon, High: southEast.Lon}.Marks(apart / s.view.Width)
	lats, latPlaces := chart.Axis{Low: southEast.Lat, High: northWest.Lat}.Marks(apart / s.view.Height)
	type number struct {
		text   string
		corner image.Point
	}
	var numbers []number
	for _, lon := range lons {
		if x := int(s.positionOf(geo.Project(content.Position{Lon: lon})).X); lon >= -180 && lon <= 180 {
			d.Box(float32(x), 0, 1, size.Height, 0, rule, nil)
			numbers = append(numbers, number{degreesText(lon, lonPlaces, longitude), image.Pt(x+2, 2)})
		}
	}
	for _, lat := range lats {
		if y := int(s.positionOf(geo.Project(content.Position{Lat: lat})).Y); lat >= -85 && lat <= 85 {
			d.Box(0, float32(y), size.Width, 1, 0, rule, nil)
			if y > 2*kit.LabelHeight+4 && y < int(size.Height)-scaleRoom {
				numbers = append(numbers, number{degreesText(lat, latPlaces, latitude), image.Pt(2, y-kit.LabelHeight-1)})
			}
		}
	}
	for _, n := range numbers {
		if n.corner.X+tagWidth(n.text, look.SmallSize, false) < int(size.Width) {
			s.drawTag(n.text, n.corner, look.SmallSize, false, look.Colours.Muted)
		}
	}
}

// scaleRoom is the height that is kept for the scale.
const scaleRoom = 34

// drawMargins draws the scale, the north arrow, the base map's note, and the frame that shows the focus.
func (s *surface) drawMargins(size fyne.Size) {
	d, colours := &s.drawing, &look.Colours
	metres, length := s.view.Scale(140)
	text, bar := fmt.Sprintf("%g m", metres), float32(int(length))
	if metres >= 1000 {
		text = fmt.Sprintf("%g km", metres/1000)
	}
	top := size.Height - scaleRoom + 2
	d.Box(4, top, bar+17, scaleRoom-6, 3, colours.Plot, nil)
	d.Label(text, 16, top+1, bar, look.SmallSize, true, colours.Text)
	d.Box(12, top+20, bar, 2, 0, colours.Text, nil)
	d.Box(12, top+13, 1, 9, 0, colours.Text, nil)
	d.Box(12+bar, top+13, 1, 9, 0, colours.Text, nil)

	tip := fyne.NewPos(size.Width-20, 46)
	d.Box(tip.X-12, tip.Y-20, 24, 44, 3, colours.Plot, nil)
	d.Label("N", tip.X-4, tip.Y-19, 14, look.SmallSize, true, colours.Text)
	for _, end := range []fyne.Position{tip.AddXY(0, 20), tip.AddXY(-5, 8), tip.AddXY(5, 8)} {
		d.Line(tip, end, 1.5, colours.Text)
	}
	d.taken = append(d.taken, image.Rect(4, int(top), int(bar)+21, int(size.Height)), image.Rect(int(tip.X)-12, int(tip.Y)-20, int(tip.X)+12, int(tip.Y)+24))

	note, colour := s.base.note()
	if note == "" {
		note = words.T("Drag or use the arrow keys to pan; the wheel, + and - zoom")
	}
	left := max(int(size.Width)-tagWidth(note, look.SmallSize, false)-4, 170)
	s.drawTag(note, image.Pt(left, int(size.Height)-kit.LabelHeight-4), look.SmallSize, false, colour)

	frame := colours.Rule
	if s.focused {
		frame = look.Mix(colours.Rule, colours.Accent, 0.6)
	}
	d.Box(0, 0, size.Width, size.Height, 0, color.Transparent, frame)
}

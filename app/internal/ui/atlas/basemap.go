package atlas

import (
	"context"
	"html"
	"image"
	"image/color"
	"path/filepath"
	"regexp"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/widget"

	"pdtdesk/app/internal/report"
	"pdtdesk/app/internal/ui/desk"
	"pdtdesk/app/internal/ui/kit"
	"pdtdesk/app/internal/ui/look"
	"pdtdesk/app/internal/words"
	"pdtdesk/internal/geo"
	"pdtdesk/internal/mbtiles"
)

// baseMap paints the user's tiles away from the screens. Until a view is painted, the last picture is
// moved and stretched to stand in for it.
type baseMap struct {
	desk   *desk.Desk
	memory *memory
	under  fyne.Widget
	image  *canvas.Image

	// tiles is nil with no base map, and release closes it.
	tiles   *mbtiles.Map
	release context.CancelFunc
	// opens counts the files asked for, so that only the last is used.
	opens int
	fault error

	// painted is the view of the picture. Covered says that the file had tiles for it.
	painted           geo.View
	covered, painting bool
	spare             *image.RGBA
}

func newBaseMap(d *desk.Desk, m *memory, under fyne.Widget) *baseMap {
	b := &baseMap{desk: d, memory: m, under: under, image: &canvas.Image{ScaleMode: canvas.ImageScaleFastest}, release: func() {}}
	b.image.Hide()
	return b
}

func (b *baseMap) ask() {
	d := b.desk
	file := kit.NewPathEntry(d.Window, b.memory.BaseMap, words.T("An .mbtiles file, or nothing for the plain grid"), filepath.Dir(d.Suggest("map", "")))
	explanation := words.T("Choose an MBTiles file of raster tiles. It must be WGS-84: tiles in GCJ-02, as from Amap or Tencent, put every mark some hundreds of metres out. Nothing is downloaded.")
	kit.Ask(d.Window, words.T("Base map"), explanation, words.T("Use this map"), []*widget.FormItem{widget.NewFormItem(words.T("File"), file)}, func() (err error) {
		path := kit.PathOf(file)
		if path != "" {
			if path, err = filepath.Abs(path); err != nil {
				return err
			}
		}
		b.open(path, func(err error) {
			if d.Fail(words.T("The base map cannot be used"), err); err == nil {
				b.memory.BaseMap = path
				b.memory.save()
			}
		})
		return nil
	})
}

// reopen keeps the choice where the file has gone, since its disk may only be unplugged.
func (b *baseMap) reopen() { b.open(b.memory.BaseMap, func(err error) { b.fault = err }) }

// open takes the empty path for no base map. A file that is refused leaves the present one in use.
func (b *baseMap) open(path string, then func(error)) {
	b.opens++
	attempt := b.opens
	ctx, release := context.WithCancel(b.desk.Context)
	b.desk.Go(func() func() {
		var (
			tiles *mbtiles.Map
			err   error
		)
		if path != "" {
			if tiles, err = mbtiles.Open(ctx, path); err == nil {
				context.AfterFunc(ctx, func() { _ = tiles.Close() }) // it was only read
			}
		}
		return func() {
			if err == nil && attempt == b.opens {
				b.tiles, b.fault, b.painted, b.covered = tiles, nil, geo.View{}, false
				b.release, release = release, b.release
			}
			if release(); attempt == b.opens {
				then(err)
				b.under.Refresh()
			}
		}
	})
}

func (b *baseMap) bounds() geo.Bounds {
	if b.tiles == nil {
		return geo.Bounds{}
	}
	return geo.Bounds{}.With(b.tiles.NorthWest, b.tiles.SouthEast)
}

// follow places the picture for a view, and has that view painted.
func (b *baseMap) follow(view geo.View) {
	const mostStretched = 4
	if b.tiles != nil && !b.painting && view != b.painted {
		b.paint(view)
	}
	stretch := view.World / b.painted.World
	if kit.ShowIf(b.covered && stretch <= mostStretched && view.Bounds().Meets(b.painted.Bounds()), b.image); b.image.Visible() {
		x, y := view.Place(b.painted.At(0, 0))
		kit.Put(b.image, float32(x), float32(y), float32(b.painted.Width*stretch), float32(b.painted.Height*stretch))
	}
}

func (b *baseMap) paint(view geo.View) {
	tiles, picture, scale := b.tiles, b.spare, float64(b.desk.Window.Canvas().Scale())
	b.painting, b.spare = true, nil
	b.desk.Go(func() func() {
		if size := image.Rect(0, 0, int(view.Width*scale), int(view.Height*scale)); picture == nil || picture.Rect != size {
			picture = image.NewRGBA(size)
		}
		clear(picture.Pix)
		covered, err := tiles.Paint(b.desk.Context, picture, view.At(0, 0), view.World*scale)
		return func() {
			if b.painting = false; tiles == b.tiles {
				b.spare, _ = b.image.Image.(*image.RGBA)
				b.image.Image, b.painted, b.covered, b.fault = picture, view, covered, err
				b.image.Refresh()
			}
			b.under.Refresh()
		}
	})
}

var markup = regexp.MustCompile(`<[^>]*>`)

// note tells why there are no tiles, or whose they are. It is empty with no base map.
func (b *baseMap) note() (string, color.Color) {
	switch name := filepath.Base(b.memory.BaseMap); {
	case b.fault != nil:
		return "! " + words.F("%s: %s", words.T("The base map cannot be used"), words.Error(b.fault)), look.Colours.Bad
	case b.tiles == nil:
		return "", look.Colours.Muted
	case !b.covered && b.painted.World > 0:
		return "! " + words.F("%s has no tiles for this view", name), look.Colours.Warning
	default:
		credit := strings.Join(strings.Fields(html.UnescapeString(markup.ReplaceAllString(b.tiles.Attribution, ""))), " ")
		return words.Join(name, report.Printable(credit)), look.Colours.Muted
	}
}

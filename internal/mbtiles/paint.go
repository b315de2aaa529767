package mbtiles

import (
	"context"
	"database/sql"
	"image"
	"math"

	"golang.org/x/image/draw"

	"pdtdesk/internal/geo"
)

const (
	// TileSide is the size in pixels at which a tile is meant to be seen.
	TileSide = 256
	// maxPainted bounds the work of a view that is far wider than the file's shallowest zoom.
	maxPainted = 600
	// maxEnlargement is how many zooms up a missing tile is looked for.
	maxEnlargement = 8
)

type tileKey struct{ zoom, x, y int }

// Paint draws the map over a picture whose top left corner is at a point, with the world so many
// pixels wide. It reports whether the file had anything to show there.
func (m *Map) Paint(ctx context.Context, picture *image.RGBA, corner geo.Point, worldPixels float64) (painted bool, err error) {
	zoom := min(max(int(math.Round(math.Log2(worldPixels/TileSide))), m.MinZoom), m.MaxZoom+maxEnlargement)
	count, size := float64(int(1)<<zoom), picture.Rect.Size()
	span := func(from float64, pixels int, low, high float64) (first, last int) {
		to := from + float64(pixels)/worldPixels
		if zoom == m.MinZoom {
			// Far out, only the tiles about the file's own area are tried.
			from, to = max(from, low-8/count), min(to, high+8/count)
		}
		return int(max(from*count, 0)), int(min(to*count, count-1))
	}
	west, east := span(corner.X, size.X, m.NorthWest.X, m.SouthEast.X)
	north, south := span(corner.Y, size.Y, m.NorthWest.Y, m.SouthEast.Y)
	if east < west || south < north || (east-west+1)*(south-north+1) > maxPainted {
		return false, nil
	}
	conn, err := m.db.Conn(ctx)
	if err != nil {
		return false, err
	}
	defer conn.Close()
	area := func(at tileKey) image.Rectangle {
		edge := func(tile int, from float64) int {
			return int(math.Round((float64(tile)/float64(int(1)<<at.zoom) - from) * worldPixels))
		}
		return image.Rect(edge(at.x, corner.X), edge(at.y, corner.Y), edge(at.x+1, corner.X), edge(at.y+1, corner.Y))
	}
	read := map[tileKey]image.Image{}
	for y := north; y <= south; y++ {
		for x := west; x <= east; x++ {
			wanted := tileKey{zoom, x, y}
			tile, at, err := m.nearest(ctx, conn, wanted, read)
			if err != nil {
				return painted, err
			} else if tile != nil {
				draw.ApproxBiLinear.Scale(picture.SubImage(area(wanted)).(*image.RGBA), area(at), tile, tile.Bounds(), draw.Over, nil)
				painted = true
			}
		}
	}
	return painted, nil
}

// nearest returns a tile, or the deepest one that covers it. Those that it has tried are kept in read.
func (m *Map) nearest(ctx context.Context, conn *sql.Conn, at tileKey, read map[tileKey]image.Image) (_ image.Image, _ tileKey, err error) {
	for shallowest := max(m.MinZoom, at.zoom-maxEnlargement); at.zoom >= shallowest; at = (tileKey{at.zoom - 1, at.x / 2, at.y / 2}) {
		tile, tried := read[at]
		if !tried && at.zoom <= m.MaxZoom {
			if tile, err = m.tile(ctx, conn, at); err != nil {
				return nil, at, err
			}
			read[at] = tile
		}
		if tile != nil {
			return tile, at, nil
		}
	}
	return nil, at, nil
}

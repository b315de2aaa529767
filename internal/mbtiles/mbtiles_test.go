package mbtiles

import (
	"bytes"
	"database/sql"
	"errors"
	"fmt"
	"image"
	"image/color"
	"image/draw"
	"image/png"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"pdtdesk/internal/geo"
)

var red = color.RGBA{R: 255, A: 255}

func writeMap(t *testing.T, statements string, tile []byte) string {
	path := filepath.Join(t.TempDir(), "地图 #1.mbtiles")
	db, err := sql.Open("sqlite3", path)
	if err == nil {
		defer db.Close()
		_, err = db.Exec("CREATE TABLE metadata (name, value); CREATE TABLE tiles (zoom_level, tile_column, tile_row, tile_data);"+statements, tile)
	}
	if err != nil {
		t.Fatal(err)
	}
	return path
}

func redTile() []byte {
	tile := image.NewRGBA(image.Rect(0, 0, TileSide, TileSide))
	draw.Draw(tile, tile.Rect, image.NewUniform(red), image.Point{}, draw.Src)
	var data bytes.Buffer
	_ = png.Encode(&data, tile)
	return data.Bytes()
}

func TestATileIsPaintedInItsPlaceAtAnyZoom(t *testing.T) {
	// Rows count from the south, so this is the north-east quarter of the world.
	m, err := Open(t.Context(), writeMap(t, "INSERT INTO tiles VALUES (1, 1, 1, ?)", redTile()))
	if err != nil {
		t.Fatal(err)
	}
	defer m.Close()
	if m.NorthWest != (geo.Point{X: 0.5}) || m.SouthEast != (geo.Point{X: 1, Y: 0.5}) {
		t.Errorf("it covers %v to %v", m.NorthWest, m.SouthEast)
	}
	for _, world := range []float64{128, 512, 20_000} {
		picture := image.NewRGBA(image.Rect(0, 0, 100, 100))
		painted, err := m.Paint(t.Context(), picture, geo.Point{X: 0.5 - 50/world, Y: 0.5 - 50/world}, world)
		if !painted || err != nil || picture.At(52, 48) != red || picture.At(48, 48) == red || picture.At(52, 52) == red {
			t.Errorf("with a world of %v pixels the tile is misplaced: %v, %v", world, painted, err)
		}
	}
}

func TestWrongFilesSayWhy(t *testing.T) {
	text := filepath.Join(t.TempDir(), "notes.mbtiles")
	_ = os.WriteFile(text, []byte(strings.Repeat("text ", 200)), 0o600)
	for path, want := range map[string]string{
		text:       "not an MBTiles map",
		text + "x": "does not exist",
		writeMap(t, "INSERT INTO metadata VALUES ('x', ?)", nil):                     "holds no tiles",
		writeMap(t, "INSERT INTO tiles VALUES (0, 0, 0, ?)", []byte("\x1F\x8Bgzip")): "vector tiles",
		writeMap(t, "INSERT INTO tiles VALUES (0, 0, 0, ?)", []byte("other")):        "not PNG, JPEG or WebP",
	} {
		if _, err := Open(t.Context(), path); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

// FuzzMap checks that a file is refused in words, or else can be painted wherever it says that it lies.
func FuzzMap(f *testing.F) {
	f.Add(1, 1, 1, redTile())
	f.Add(24, -5, 1<<40, redTile())
	f.Add(99, 0, 0, []byte("RIFF\x00\x00\x00\x00WEBPVP8 "))
	f.Fuzz(func(t *testing.T, zoom, column, row int, tile []byte) {
		m, err := Open(t.Context(), writeMap(t, fmt.Sprintf("INSERT INTO tiles VALUES (%d, %d, %d, ?)", zoom, column, row), tile))
		if errors.Is(err, ErrTiles) {
			return
		} else if err != nil {
			t.Fatal(err)
		}
		defer m.Close()
		painted, err := m.Paint(t.Context(), image.NewRGBA(image.Rect(0, 0, 64, 64)), m.NorthWest, float64(TileSide*(int(1)<<zoom)))
		if !painted || err != nil {
			t.Errorf("it lies at %v, but shows nothing there: %v", m.NorthWest, err)
		}
	})
}

// Package mbtiles reads raster maps from MBTiles files.
package mbtiles

import (
	"bytes"
	"context"
	"database/sql"
	"errors"
	"image"
	_ "image/jpeg" // a format of tiles
	_ "image/png"  // a format of tiles
	"net/url"
	"path/filepath"
	"strings"

	_ "github.com/mattn/go-sqlite3" // the file is a database
	_ "golang.org/x/image/webp"     // a format of tiles

	"pdtdesk/internal/fault"
	"pdtdesk/internal/geo"
	"pdtdesk/internal/textfile"
)

const (
	deepestZoom = 24
	// The largest tile, in pixels across and in bytes.
	maxTileSide, maxTileBytes = 1024, 8 << 20
)

// ErrTiles means that a file is not a raster map.
var ErrTiles = errors.New("not raster MBTiles")

// Map is an open file. It is safe for concurrent use.
type Map struct {
	Attribution      string
	MinZoom, MaxZoom int
	// NorthWest and SouthEast bound the tiles of the deepest zoom.
	NorthWest, SouthEast geo.Point

	db *sql.DB
	// fromNorth is set by the tools that break the specification and number rows as web maps do.
	fromNorth bool
}

// Open opens a file, and never changes it.
func Open(ctx context.Context, path string) (*Map, error) {
	file, err := textfile.Open(path)
	if err != nil {
		return nil, err
	}
	_ = file.Close() // it was opened for the wording of its errors
	absolute, err := filepath.Abs(path)
	if err != nil {
		return nil, err
	}
	uri := url.URL{Scheme: "file", Path: "/" + strings.TrimPrefix(filepath.ToSlash(absolute), "/"), RawQuery: "mode=ro&immutable=1"}
	m := &Map{}
	if m.db, err = sql.Open("sqlite3", uri.String()); err != nil {
		return nil, err
	}
	// With no idle connection, a map that is dropped holds nothing open.
	m.db.SetMaxIdleConns(0)
	if err := m.survey(ctx, path); err != nil {
		_ = m.Close()
		return nil, err
	}
	return m, nil
}

// Close releases the file.
func (m *Map) Close() error { return m.db.Close() }

func (m *Map) survey(ctx context.Context, path string) error {
	var sample []byte
	err := m.db.QueryRowContext(ctx, `SELECT substr(tile_data, 1, ?), (SELECT min(zoom_level) FROM tiles), (SELECT max(zoom_level) FROM tiles)
		FROM tiles WHERE length(tile_data) > 0 LIMIT 1`, maxTileBytes).Scan(&sample, &m.MinZoom, &m.MaxZoom)
	switch format := m.metadata(ctx, "format"); {
	case errors.Is(err, sql.ErrNoRows):
		return fault.New(ErrTiles, "%s holds no tiles", path)
	case err != nil, m.MinZoom < 0, m.MaxZoom > deepestZoom:
		return fault.New(ErrTiles, "%s is not an MBTiles map, or is damaged", path)
	case format == "pbf", format == "mvt", bytes.HasPrefix(sample, []byte{0x1F, 0x8B}):
		return fault.New(ErrTiles, "%s holds vector tiles; export the map again as raster tiles: PNG, JPEG or WebP", path)
	case decode(sample) == nil:
		return fault.New(ErrTiles, "the tiles of %s are not PNG, JPEG or WebP pictures of up to %d pixels across", path, maxTileSide)
	}
	m.Attribution, m.fromNorth = m.metadata(ctx, "attribution"), m.metadata(ctx, "scheme") == "xyz"

	var west, east, low, high int
	err = m.db.QueryRowContext(ctx, "SELECT min(tile_column), max(tile_column), min(tile_row), max(tile_row) FROM tiles WHERE zoom_level = ?", m.MaxZoom).
		Scan(&west, &east, &low, &high)
	if err != nil {
		return fault.New(ErrTiles, "%s is not an MBTiles map, or is damaged", path)
	}
	// Some tools write a border of tiles beyond the world's edge, but a map needs one within it.
	last := 1<<m.MaxZoom - 1
	if west, east, low, high = max(west, 0), min(east, last), max(low, 0), min(high, last); west > east || low > high {
		return fault.New(ErrTiles, "the tiles of %s are not numbered as those of a Web Mercator map", path)
	}
	low, high = m.row(m.MaxZoom, low), m.row(m.MaxZoom, high)
	side := float64(int(1) << m.MaxZoom)
	m.NorthWest = geo.Point{X: float64(west) / side, Y: float64(min(low, high)) / side}
	m.SouthEast = geo.Point{X: float64(east+1) / side, Y: float64(max(low, high)+1) / side}
	return nil
}

// metadata is empty where the file does not say.
func (m *Map) metadata(ctx context.Context, name string) (value string) {
	_ = m.db.QueryRowContext(ctx, "SELECT substr(value, 1, 500) FROM metadata WHERE name = ?", name).Scan(&value)
	return value
}

// row turns a row from the north into the file's, and back.
func (m *Map) row(zoom, y int) int {
	if m.fromNorth {
		return y
	}
	return 1<<zoom - 1 - y
}

// tile returns nil for one that is absent or is no picture.
func (m *Map) tile(ctx context.Context, conn *sql.Conn, at tileKey) (image.Image, error) {
	var data []byte
	err := conn.QueryRowContext(ctx, "SELECT substr(tile_data, 1, ?) FROM tiles WHERE zoom_level = ? AND tile_column = ? AND tile_row = ?",
		maxTileBytes, at.zoom, at.x, m.row(at.zoom, at.y)).Scan(&data)
	if errors.Is(err, sql.ErrNoRows) {
		return nil, nil
	}
	return decode(data), err
}

func decode(data []byte) image.Image {
	if size, _, err := image.DecodeConfig(bytes.NewReader(data)); err != nil || max(size.Width, size.Height) > maxTileSide {
		return nil
	}
	picture, _, err := image.Decode(bytes.NewReader(data))
	if err != nil {
		return nil
	}
	return picture
}

package recording

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"pdtdesk/internal/fault"
	"pdtdesk/internal/textfile"
)

const (
	sigmfMeta    = ".sigmf-meta"
	sigmfData    = ".sigmf-data"
	sigmfArchive = ".sigmf"
)

// completeSigMFName accepts a base name, and the ".sigmf-" at which a shell's completion stops.
func completeSigMFName(path string) string {
	if isFile(path) {
		return path
	}
	base := strings.TrimSuffix(strings.TrimSuffix(path, ".sigmf-"), sigmfArchive)
	for _, ext := range []string{sigmfMeta, sigmfData, sigmfArchive} {
		if candidate := withExtension(base, ext); isFile(candidate) {
			return candidate
		}
	}
	return path
}

func isFile(path string) bool {
	stat, err := os.Stat(path)
	return err == nil && !stat.IsDir()
}

// withExtension prefers lower case, unless only the name in capitals exists.
func withExtension(base, ext string) string {
	if upper := base + strings.ToUpper(ext); !isFile(base+ext) && isFile(upper) {
		return upper
	}
	return base + ext
}

func openSigMFPair(path string, o Options) (*Recording, error) {
	base := strings.TrimSuffix(path, filepath.Ext(path))
	if extension(path) == sigmfData {
		return openFile(path, o, func(in *input, o Options) (layout, error) {
			return parseDataFile(in, withExtension(base, sigmfMeta), o)
		})
	}
	m, err := readMetadata(path)
	if err != nil {
		return nil, err
	}
	dataPath := withExtension(base, sigmfData)
	if m.Global.Dataset != "" {
		// The format allows only a name in the same folder. Renaming a pair leaves it stale.
		if named := filepath.Join(filepath.Dir(path), filepath.Base(m.Global.Dataset)); isFile(named) || !isFile(dataPath) {
			dataPath = named
		}
	}
	if !isFile(dataPath) {
		return nil, fault.New(fs.ErrNotExist, "%s describes samples in %s, which does not exist; keep the two files together", path, dataPath)
	}
	r, err := openFile(dataPath, o, m.parseDataset)
	if err == nil {
		r.info.Name = filepath.Base(path)
	}
	return r, err
}

// parseDataFile does without missing or damaged metadata where the options stand in for it.
func parseDataFile(in *input, metaPath string, o Options) (layout, error) {
	m, err := readMetadata(metaPath)
	missing := errors.Is(err, fs.ErrNotExist)
	switch {
	case err == nil:
		return m.parseDataset(in, o)
	case o.Format != "" && (missing || o.Rate != 0):
		return identify(in, o)
	case missing:
		return layout{}, fault.New(errors.Join(ErrNeedsFormat, fs.ErrNotExist),
			"%s is described by %s, which does not exist; restore it, or give --format and --rate", in.path, metaPath)
	}
	return layout{}, err
}

func readMetadata(path string) (*metadata, error) {
	text, err := textfile.Read(path)
	if errors.Is(err, textfile.ErrNotText) {
		return nil, fault.New(ErrWrongKind, "%s is not SigMF metadata, which is text of at most %d MB", path, textfile.MaxBytes>>20)
	}
	if err != nil {
		return nil, err
	}
	return parseMetadata(text, path)
}

func (m *metadata) parseDataset(in *input, o Options) (layout, error) {
	l, err := m.layout(span{0, in.size}, o)
	if err == nil && l.spans[0].offset == 0 {
		err = refuseForeign(in)
	}
	return l, err
}

// Package textfile reads small text files as editors really save them.
package textfile

import (
	"bytes"
	"errors"
	"io"
	"io/fs"
	"os"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/simplifiedchinese"
	"golang.org/x/text/encoding/unicode"

	"pdtdesk/internal/fault"
)

// MaxBytes is the size limit of a settings, profile or metadata file.
const MaxBytes = 16 << 20

// ErrNotText means that a file is too large or is not text.
var ErrNotText = errors.New("not a text file")

// Read returns a file's text as UTF-8.
func Read(path string) (string, error) {
	file, err := Open(path)
	if err != nil {
		return "", err
	}
	defer file.Close()
	return ReadFrom(file, path)
}

// Open opens any file that a user named, with an error that says why it cannot be.
func Open(path string) (*os.File, error) {
	file, err := os.Open(path)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return nil, fault.New(fs.ErrNotExist, "%s does not exist", path)
	case errors.Is(err, fs.ErrPermission):
		return nil, fault.New(fs.ErrPermission, "you have no permission to read %s", path)
	case err != nil:
		return nil, err
	}
	if info, err := file.Stat(); err == nil && info.IsDir() {
		_ = file.Close()
		return nil, fault.New(fs.ErrInvalid, "%s is a folder; name a file in it", path)
	}
	return file, nil
}

// ReadBytes reads any file as it is, and at most one byte more than a limit, so that a huge one is refused without being loaded.
func ReadBytes(path string, limit int64) ([]byte, error) {
	file, err := Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	return io.ReadAll(io.LimitReader(file, limit+1))
}

// ReadFrom is Read for text that is already open.
func ReadFrom(r io.Reader, name string) (string, error) {
	data, err := io.ReadAll(io.LimitReader(r, MaxBytes+1))
	if err != nil {
		return "", err
	}
	if len(data) > MaxBytes {
		return "", fault.New(ErrNotText, "%s is over the limit of %d MB for a text file", name, MaxBytes>>20)
	}
	data, err = encodingOf(data).NewDecoder().Bytes(data)
	if err != nil {
		return "", fault.New(ErrNotText, "%s is not a text file", name)
	} else if before, _, found := bytes.Cut(data, []byte{0}); found {
		return "", fault.New(ErrNotText, "%s is not a text file: line %d holds a NUL character", name, bytes.Count(before, []byte("\n"))+1)
	}
	return string(bytes.ReplaceAll(bytes.ReplaceAll(data, []byte("\r\n"), []byte("\n")), []byte("\r"), []byte("\n"))), nil
}

func encodingOf(data []byte) encoding.Encoding {
	// Without a mark, UTF-16 shows by the zero half of its ASCII characters.
	zero := bytes.IndexByte(data, 0)
	// That includes its line ends. Where none has one, or only a few have and nothing else, it is a stray in UTF-8.
	wideEnds := max(bytes.Count(data, []byte("\n\x00")), bytes.Count(data, []byte("\x00\n")))
	if zero >= 0 && utf8.Valid(data) && bytes.Count(data, []byte("\n")) > 2*wideEnds && (wideEnds == 0 || bytes.Count(data, []byte{0}) == wideEnds) {
		zero = -1
	}
	switch {
	case bytes.HasPrefix(data, []byte{0xFF, 0xFE}), zero >= 0 && zero%2 == 1:
		return unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)
	case bytes.HasPrefix(data, []byte{0xFE, 0xFF}), zero >= 0:
		return unicode.UTF16(unicode.BigEndian, unicode.UseBOM)
	case mostlyUTF8(data):
		return unicode.UTF8BOM
	default:
		return simplifiedchinese.GB18030
	}
}

// mostlyUTF8 forgives a stray byte, which must not turn every other character into GBK.
func mostlyUTF8(data []byte) bool {
	wide, stray := 0, 0
	for len(data) > 0 {
		r, size := utf8.DecodeRune(data)
		if data = data[size:]; size > 1 {
			wide++
		} else if r == utf8.RuneError {
			stray++
		}
	}
	return wide >= 4*stray
}

package book

import (
	"bytes"
	"encoding/csv"
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/simplifiedchinese"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/width"
	"pgregory.net/rapid"

	"pdtdesk/internal/stack/coding/seeded"
	"pdtdesk/internal/storage"
)

var anyContacts = rapid.SliceOfNDistinct(rapid.Custom(func(t *rapid.T) Contact {
	c := Contact{
		Name:   rapid.StringMatching(`[=+@]?[张王李防汛队A-Z][张王李防汛队a-z0-9,;"]{0,5}`).Draw(t, "name"),
		Number: rapid.StringMatching(`32820[2-69][0-9][1-9]|138[0-9]{8}`).Draw(t, "number"),
		Role:   rapid.SampledFrom([]Role{Participant, Response, Background}).Draw(t, "role"),
		Note:   rapid.SampledFrom([]string{"", "夜班, 二号闸", "=SUM(A1)", "a;b"}).Draw(t, "note"),
	}
	c, err := c.completed()
	if err != nil {
		t.Fatal(err)
	}
	return c
}), 1, 8, Contact.identity)

// respell writes a number in one of the ways that a spreadsheet or a typist does.
func respell(t *rapid.T, n string) string {
	last := len(n) - 3
	return rapid.SampledFrom([]string{
		n, n + ".0", "'" + n, `="` + n + `"`, " " + n + " ", width.Widen.String(n), n[:3] + "-" + n[3:],
		fmt.Sprintf("%s.%sE+%02d", n[:1], n[1:], len(n)-1), n[:2] + "," + strings.TrimPrefix(n[2:last-3]+",", ",") + n[last-3:last] + "," + n[last:],
	}).Draw(t, "spelling")
}

// untidy saves contacts as some office might.
func untidy(t *rapid.T, contacts []Contact) []byte {
	var text bytes.Buffer
	w := csv.NewWriter(&text)
	w.Comma, w.UseCRLF = rapid.SampledFrom([]rune(",;\t")).Draw(t, "separator"), rapid.Bool().Draw(t, "crlf")
	order := rapid.Permutation([]int{0, 1, 2, 3}).Draw(t, "columns")
	row := func(cells ...string) {
		if rapid.Bool().Draw(t, "empty row") {
			_ = w.Write(make([]string, 4))
		}
		_ = w.Write([]string{cells[order[0]], cells[order[1]], cells[order[2]], cells[order[3]]})
	}
	if rapid.Bool().Draw(t, "title") {
		_ = w.Write([]string{"防汛通讯录 2026"})
	}
	row(rapid.SampledFrom([][]string{{"name", "number", "role", "note"}, {"姓名", "号码", "组属性", "备注"}, {"Name", "Radio ID", "Group role", "Remarks"}}).Draw(t, "header")...)
	for _, c := range contacts {
		row(c.Name, respell(t, c.Number), string(c.Role), c.Note)
	}
	w.Flush()
	data, err := rapid.SampledFrom([]encoding.Encoding{
		unicode.UTF8, unicode.UTF8BOM, simplifiedchinese.GBK, unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), unicode.UTF16(unicode.BigEndian, unicode.UseBOM),
	}).Draw(t, "encoding").NewEncoder().Bytes(text.Bytes())
	if err != nil {
		t.Fatal(err)
	}
	return data
}

func expectContacts(t *rapid.T, p Preview, err error, want []Contact) {
	t.Helper()
	var got []Contact
	for _, e := range p {
		got = append(got, e.Contact)
	}
	if diff := cmp.Diff(want, got); err != nil || diff != "" {
		t.Fatalf("%v: %s in %+v", err, diff, p)
	}
}

func TestAnUntidyFileReadsLikeTheCleanOne(t *testing.T) {
	empty, _ := Open(nil)
	seeded.Check(t, func(t *rapid.T) {
		want := anyContacts.Draw(t, "contacts")
		p, err := empty.Preview("file", bytes.NewReader(untidy(t, want)))
		expectContacts(t, p, err, want)
	})
}

func TestAnExportReadsBackUnchanged(t *testing.T) {
	empty, _ := Open(nil)
	folder := t.TempDir()
	seeded.Check(t, func(t *rapid.T) {
		want, path := anyContacts.Draw(t, "contacts"), filepath.Join(folder, rapid.SampledFrom([]string{"a.csv", "a.xlsx"}).Draw(t, "name"))
		want[0].Card = 4200017
		want = append(want, Contact{Name: "山顶哨所", Number: "4200018", Kind: CardOnly, Card: 4200018})
		if err := Export(path, want); err != nil {
			t.Fatal(err)
		}
		p, err := empty.PreviewFile(path)
		expectContacts(t, p, err, want)
	})
}

func TestImportingTwiceChangesNothing(t *testing.T) {
	db, err := storage.Open(filepath.Join(t.TempDir(), "log.db"))
	if err != nil {
		t.Fatal(err)
	}
	defer db.Close()
	// One book takes every case, so that later files meet the contacts of earlier ones.
	b, _ := Open(db)
	seeded.Check(t, func(t *rapid.T) {
		contacts := anyContacts.Draw(t, "contacts")
		take := func() Preview {
			p, err := b.Preview("file", bytes.NewReader(untidy(t, contacts)))
			if err == nil {
				err = b.Import(p)
			}
			if err != nil {
				t.Fatal(err)
			}
			return p
		}
		take()
		once := b.All()
		if again := take(); again.Count(Unchanged) != len(contacts) || !slices.Equal(once, b.All()) {
			t.Fatalf("the second import did %+v", again)
		}
	})
}

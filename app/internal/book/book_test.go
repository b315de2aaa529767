package book

import (
	"archive/zip"
	"bytes"
	"errors"
	"io/fs"
	"path/filepath"
	"testing"

	"pdtdesk/internal/stack/pdt/dial"
)

func TestKeysReachTheContact(t *testing.T) {
	for _, test := range []struct {
		number string
		kind   dial.Kind
		want   string
	}{
		{"328 20 201", "", "32820201"},
		{"201", "", "200000201"},
		{"91", dial.Group, "300000091"},
		{"4601234", "", "214013714"},
		{"2345", dial.PABX, "2345"},
		{"13800138000", "", "0113800138000"},
		{"0113800138000", "", "0113800138000"},
		{"028-85550119", "", "0102885550119"},
		{"(010) 6512 3456", "", "0101065123456"},
		{"0755 82345678", dial.PSTN, "01075582345678"},
		{"0165123456", "", "0165123456"},
		{"02885550119", dial.PABX, "02885550119"},
		{"119", dial.PSTN, "01119"},
	} {
		c, err := Contact{Name: "x", Number: test.number, Kind: test.kind}.completed()
		if err != nil || c.Keys() != test.want {
			t.Errorf("%s dials %q (%v), want %s", test.number, c.Keys(), err, test.want)
		}
	}
}

// FuzzImport checks that whatever an import accepts comes back unchanged from an export.
func FuzzImport(f *testing.F) {
	f.Add([]byte("name,number,kind,role,note\n'=张三,3.2820201E+07,,,\"a,b\"\n全体,91,group,背景组,\n甲,+8613800138000\n"))
	f.Add([]byte("通讯录\n号码;姓名\n=\"32820201\";甲\n*1987;乙\n310123;丙\n98001;丁\n"))
	f.Add([]byte("PK\x03\x04"))
	empty, _ := Open(nil)
	path := filepath.Join(f.TempDir(), "contacts.csv")
	f.Fuzz(func(t *testing.T, data []byte) {
		preview, _ := empty.Preview("fuzz", bytes.NewReader(data))
		var contacts []Contact
		for _, e := range preview {
			if e.Outcome == New {
				contacts = append(contacts, e.Contact)
			}
		}
		if len(contacts) == 0 {
			return
		}
		if err := Export(path, contacts); err != nil {
			t.Fatal(err)
		}
		again, err := empty.PreviewFile(path)
		if err != nil || len(again) != len(contacts) {
			t.Fatalf("%+v came back as %+v: %v", contacts, again, err)
		}
		for i, e := range again {
			if e.Contact != contacts[i] {
				t.Errorf("%+v came back as %+v", contacts[i], e)
			}
		}
	})
}

// FuzzWorkbook changes a sheet's XML, which FuzzImport cannot reach through an archive's checksums.
func FuzzWorkbook(f *testing.F) {
	const sheetPart = "xl/worksheets/sheet1.xml"
	path := filepath.Join(f.TempDir(), "contacts.xlsx")
	if err := Export(path, []Contact{{Name: "张三", Number: "32820201"}}); err != nil {
		f.Fatal(err)
	}
	whole, err := zip.OpenReader(path)
	if err != nil {
		f.Fatal(err)
	}
	defer whole.Close()
	seed, _ := fs.ReadFile(whole, sheetPart)
	f.Add(seed)
	f.Add([]byte(`<worksheet><sheetData><row r="9"><c r="A9" t="s"><v>-1</v></c><c r="XFD9"><v>3.2820201E7</v></c></row></sheetData></worksheet>`))
	empty, _ := Open(nil)
	f.Fuzz(func(t *testing.T, sheet []byte) {
		var data bytes.Buffer
		archive := zip.NewWriter(&data)
		for _, part := range whole.File {
			if part.Name != sheetPart {
				_ = archive.Copy(part)
			}
		}
		part, _ := archive.Create(sheetPart)
		_, _ = part.Write(sheet)
		_ = archive.Close()
		preview, err := empty.Preview("fuzz", &data)
		if err != nil && !errors.Is(err, ErrContact) {
			t.Fatalf("an error that is not worded for the user: %v", err)
		}
		for _, e := range preview {
			if _, err := empty.Check(e.Contact); e.Outcome != Bad && err != nil {
				t.Errorf("%+v is accepted, but cannot be saved: %v", e, err)
			}
		}
	})
}

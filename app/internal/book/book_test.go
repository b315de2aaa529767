package book

import (
	"bytes"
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

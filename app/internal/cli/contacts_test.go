package cli

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/xuri/excelize/v2"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/simplifiedchinese"
	"golang.org/x/text/encoding/unicode"
)

const cleanContacts = "name,number\n张三,32820201\n全体,32820901\n调度台,328100\n"

// importContacts returns what the import printed, and what the database then lists.
func importContacts(t *testing.T, db, name string, data []byte) (outcome, []event) {
	t.Helper()
	o := pdtctl(t, nil, "contacts", "import", "--json", "--db", db, writeFile(t, name, data))
	return o, succeed(t, "contacts", "list", "--db", db)
}

func newContactsDB(t *testing.T) string { return filepath.Join(t.TempDir(), "contacts.db") }

func contactsIn(t *testing.T, e encoding.Encoding) string {
	text, err := e.NewEncoder().String(cleanContacts)
	if err != nil {
		t.Fatal(err)
	}
	return text
}

func contactsWorkbook(t *testing.T) string {
	workbook := excelize.NewFile()
	rounding, _ := workbook.NewStyle(&excelize.Style{NumFmt: 11})
	_ = workbook.SetColStyle("Sheet1", "B", rounding)
	_ = workbook.SetCellValue("Sheet1", "A1", "应急通讯录")
	for i, row := range [][]any{{"姓名", "号码"}, {"张三", 32820201}, {}, {"调度台", 328100.0}} {
		_ = workbook.SetSheetRow("Sheet1", fmt.Sprint("A", i+3), &row)
	}
	_, _ = workbook.NewSheet("通话组")
	_ = workbook.SetSheetRow("通话组", "A1", &[]any{"组号", "组名"})
	_ = workbook.SetSheetRow("通话组", "A2", &[]any{"32820901", "全体"})
	data, err := workbook.WriteToBuffer()
	if err != nil {
		t.Fatal(err)
	}
	return data.String()
}

func TestContactFilesImportLikeTheCleanOne(t *testing.T) {
	want := []event{
		{"name": "调度台", "number": "328100", "kind": "dispatcher"},
		{"name": "全体", "number": "32820901", "kind": "group", "role": "participant"},
		{"name": "张三", "number": "32820201", "kind": "individual"},
	}
	files := map[string]string{
		"clean":      cleanContacts,
		"GBK":        contactsIn(t, simplifiedchinese.GBK),
		"UTF-16":     contactsIn(t, unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)),
		"BOM":        "\uFEFF" + strings.ReplaceAll(cleanContacts, "\n", "\r\n"),
		"semicolons": strings.ReplaceAll(cleanContacts, ",", ";"),
		"tabs":       strings.ReplaceAll(cleanContacts, ",", "\t"),
		"title":      "通讯录, 2026\n\n序号,号码（必填）,姓名/Name\n1,32820201,张三\n,,\n2,32820901,全体\n3,328100,调度台\n",
		"capitals":   strings.Replace(cleanContacts, "name,number", " NAME , Number ", 1),
		"no header":  strings.TrimPrefix(cleanContacts, "name,number\n"),
		"workbook":   contactsWorkbook(t),
	}
	for _, number := range []string{
		"32820201.0", "3.2820201E+07", `"32,820,201"`, `"32,820,201.00"`, "32.820.201", "'32820201", `="32820201"`, `"=""32820201"""`, "３２８２０２０１", "328-20-201",
	} {
		files[number] = strings.Replace(cleanContacts, "32820201", number, 1)
	}
	for name, text := range files {
		t.Run(name, func(t *testing.T) {
			db := newContactsDB(t)
			first, _ := importContacts(t, db, "contacts.csv", []byte(text))
			second, got := importContacts(t, db, "contacts.csv", []byte(text))
			if first.code != exitOK {
				t.Fatal(first.errOut)
			}
			expect(t, first.events(t), 3, event{"result": "new"})
			expect(t, second.events(t), 3, event{"result": "unchanged"})
			for _, contact := range got {
				delete(contact, "address")
			}
			if diff := cmp.Diff(want, got); diff != "" {
				t.Error(diff)
			}
		})
	}
}

func TestBadContactRowsAreReportedByLine(t *testing.T) {
	o, stored := importContacts(t, newContactsDB(t), "c.csv", []byte(
		"name,number,kind\n甲,32820201\n\n乙,3.28E+07\n,32820203\n丁,\n戊,32820201\n己,32820901,individual\n庚,32,820,207\n辛,abc\n壬,32820208.5\n癸,32820209\n"))
	for _, want := range []string{
		"line 4: a spreadsheet has rounded 3.28E+07", "line 5: the name is missing", "line 6: the number is missing", "line 7: line 2 already gives",
		"line 8: 32820901 is not a number of the kind", "line 9: the row has more cells", "line 10: ", "line 11: ",
	} {
		if !strings.Contains(o.errOut, want) {
			t.Errorf("no %q in:\n%s", want, o.errOut)
		}
	}
	if o.code != exitFailed || len(stored) != 2 {
		t.Errorf("exit %d, stored %v", o.code, stored)
	}
}

func TestContactPreviewStoresNothingAndAnUpdateKeepsWhatTheFileLacks(t *testing.T) {
	db := newContactsDB(t)
	importContacts(t, db, "c.csv", []byte("名称,号码,类型,角色,备注\n旧名,91,组呼,响应组,夜班\n"))
	update := "name,number\n新名,91\n李四,32820202\n"
	rows := succeed(t, "contacts", "import", "--preview", "--db", db, writeFile(t, "c.csv", []byte(update)))
	expect(t, rows, 1, event{"line": 2, "result": "changed"})
	expect(t, rows, 1, event{"line": 3, "result": "new"})
	if stored := succeed(t, "contacts", "list", "--db", db); len(stored) != 1 || stored[0]["name"] != "旧名" {
		t.Errorf("the preview left %v", stored)
	}
	_, stored := importContacts(t, db, "c.csv", []byte(update))
	expect(t, stored, 2, event{})
	expect(t, stored, 1, event{"name": "新名", "kind": "group", "address": 91, "role": "response", "note": "夜班"})
}

func TestExportedContactsImportBackUnchanged(t *testing.T) {
	db := newContactsDB(t)
	_, want := importContacts(t, db, "c.csv", []byte(`name,number,kind,role,note
=1+1,32820201,,,@all
''=quoted,32820202,,,"a"" ,b; c"
#1 队,32820901,,background,
'007,4601234,,,
分机,4601234,pabx,,
手机,+86 138 0013 8000,,,
消防,119,电话,,
TG,91,group,,
全呼,*1987,,,
市局,0101012345678,,,
`))
	expect(t, want, 10, event{})
	expect(t, want, 1, event{"name": "=1+1"})
	expect(t, want, 1, event{"number": "13800138000", "kind": "pstn"})
	expect(t, want, 1, event{"name": "'007", "address": 4601234})
	for _, ending := range []string{".csv", ".xlsx"} {
		path := filepath.Join(t.TempDir(), "out"+ending)
		succeed(t, "contacts", "export", "--db", db, path)
		data, _ := os.ReadFile(path)
		if ending == ".csv" && !strings.Contains(string(data), "\n'=1+1,") {
			t.Errorf("a formula is not guarded in:\n%s", data)
		}
		if _, got := importContacts(t, newContactsDB(t), "in"+ending, data); !cmp.Equal(want, got) {
			t.Errorf("%s: %s", ending, cmp.Diff(want, got))
		}
	}
}

func TestFilesThatHoldNoContactsSayWhy(t *testing.T) {
	for text, want := range map[string]string{
		"":                               "lists no contacts",
		"a,b,c\n1,2,3\n":                 "lists no contacts",
		"PK\x03\x04 cut short":           "cannot be read as an .xlsx",
		"\xD0\xCF\x11\xE0":               "old .xls",
		"name,number\n\"甲,32820201\n乙,2": "line 2: a quotation mark is not closed",
		strings.Repeat("x", 17<<20):      "limit of 16 MB",
	} {
		db := newContactsDB(t)
		o, _ := importContacts(t, db, "c.csv", []byte(text))
		if _, err := os.Stat(db); o.code != exitFailed || !strings.Contains(o.errOut, want) || err == nil {
			t.Errorf("%.20q: exit %d, database error %v: %s", text, o.code, err, o.errOut)
		}
	}
}

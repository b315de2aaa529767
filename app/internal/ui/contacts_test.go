package ui

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"fyne.io/fyne/v2/widget"
	"golang.org/x/text/encoding/simplifiedchinese"

	"pdtdesk/app/internal/book"
	"pdtdesk/app/internal/options"
)

// newContactsUser opens the Contacts on a book, and notes where the screen sends the user.
func newContactsUser(t *testing.T, contacts ...book.Contact) (u *user, visits *[]string) {
	u, visits = newUser(t, request{screen: "contacts"}), new([]string)
	u.desk.Visit = func(screen, keys string) { *visits = append(*visits, screen+" "+keys) }
	for _, c := range contacts {
		if _, err := u.desk.Book.Save(c); err != nil {
			t.Fatal(err)
		}
	}
	return u, visits
}

func (u *user) previewContacts(name, text string) {
	u.Helper()
	path := filepath.Join(u.TempDir(), name)
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		u.Fatal(err)
	}
	u.press("Import…")
	u.fill("A .csv", `"`+path+`"`)
	u.press("Preview")
}

func TestAContactIsAddedChangedAndDeleted(t *testing.T) {
	u, _ := newContactsUser(t)
	u.see("No contacts yet")
	u.press("Add a contact…")
	u.fill("32820201", "328 20 201")
	u.see("32820201 · Individual")
	u.press("Save")
	u.see("The name is missing")
	u.fill("As it should show", "张三")
	u.press("Save")
	u.see("Showing 1 of 1", "张三 32820201 Individual")

	u.press("Add…")
	u.fill("As it should show", "李四")
	u.fill("32820201", "32820201")
	u.press("Save")
	u.see("32820201 is already the number of 张三")
	u.fill("32820201", "91")
	find(u, func(s *widget.Select) bool { return s.Selected == "As the number says" }).SetSelected("Talkgroup")
	u.press("Save")
	u.see("李四 91 Participant group")

	u.press("Edit…")
	u.fill("As it should show", "夜巡")
	u.press("Save")
	u.see("夜巡 91 Participant group", "Showing 2 of 2")
	if name := u.desk.Name(91, true); name != "夜巡" {
		t.Errorf("the other screens would show %q", name)
	}

	u.press("Delete…")
	u.see("夜巡 (91) leaves the contacts")
	u.press("Cancel")
	u.see("Showing 2 of 2")
	u.press("Delete…")
	u.press("Delete")
	u.see("Showing 1 of 1", "Select a contact")
}

func TestContactsAreSearchedCalledAndGivenRoles(t *testing.T) {
	u, visits := newContactsUser(t, book.Contact{Name: "张三", Number: "32820201", Note: "夜班"},
		book.Contact{Name: "全体", Number: "32820901"}, book.Contact{Name: "值班室", Number: "028-85550119"})
	u.fill("Search by name", "夜")
	u.see("Showing 1 of 3")
	u.tap("张三")
	u.press("Call")
	u.press("Message")
	u.press("Show on map")
	u.fill("Search by name", "王")
	u.see("No contact matches.")

	u.fill("Search by name", "")
	u.tap("值班室")
	u.see("A telephone takes calls, but no messages.")
	u.press("Call")
	if got := strings.Join(*visits, ", "); got != "radio 32820201, messages 32820201, map 32820201, radio 0102885550119" {
		t.Errorf("the user was sent to %s", got)
	}

	find(u, func(s *widget.Select) bool { return s.Selected == "All contacts" }).SetSelected("Talkgroups only")
	u.see("Showing 1 of 3")
	u.tap("全体")
	find(u, func(*widget.RadioGroup) bool { return true }).SetSelected("Background group")
	u.see("全体 32820901 Background group", "A background group cannot be called")
	if call := find(u, func(b *widget.Button) bool { return b.Text == "Call" }); !call.Disabled() {
		t.Error("a background group can be called")
	}
}

func TestAnImportIsPreviewedAndMakesNoDuplicates(t *testing.T) {
	u, _ := newContactsUser(t, book.Contact{Name: "旧名", Number: "32820202"})
	file, _ := simplifiedchinese.GBK.NewEncoder().String("通讯录\n\n姓名;号码\n张三;3.2820201E+07\n李四;32820202\n王五;3.28E+07\n")
	u.previewContacts("队员.csv", file)
	u.see("Bad row: 1 Changed: 1 New: 1", "6 Bad row 王五 3.28E+07 A spreadsheet has rounded", "“旧名” becomes “李四”")
	u.press("Cancel")
	u.see("旧名", "Showing 1 of 1")

	u.previewContacts("队员.csv", file)
	u.press("Import 2")
	u.see("Contacts: 1 added, 1 changed", "Showing 2 of 2", "李四")
	u.previewContacts("队员.csv", file)
	u.see("Unchanged: 2", "Nothing to import")
	u.press("Cancel")

	u.previewContacts("notes.csv", "a,b,c\n")
	u.see("The contacts cannot be imported", "lists no contacts")
}

func TestTheListedContactsAreExported(t *testing.T) {
	u, _ := newContactsUser(t, book.Contact{Name: "=张三", Number: "32820201"}, book.Contact{Name: "李四", Number: "32820202"})
	u.fill("Search by name", "张")
	u.see("Showing 1 of 2")
	u.exportAs("out.pdf")
	u.see("must end in .csv or .xlsx")
	u.press("Cancel")
	if text := u.exported("out.csv"); text != "\uFEFFname,number,kind,role,note,card\n'=张三,32820201,individual,,,\n" {
		t.Errorf("the file holds %q", text)
	}
}

// exportAs leaves the folder as it is suggested, which is the data folder.
func (u *user) exportAs(name string) {
	u.Helper()
	u.press("Export…")
	field := u.desk.Window.Canvas().Focused().(interface{ SetText(string) })
	field.SetText(name)
	u.press("Save")
}

func (u *user) exported(name string) string {
	u.Helper()
	u.exportAs(name)
	path := filepath.Join(u.desk.DataDir, name)
	u.await("the file", func() bool { return u.desk.Notice() == "Saved "+path })
	text, err := os.ReadFile(path)
	if err != nil {
		u.Fatal(err)
	}
	return string(text)
}

func TestContactsAndTheMapSayWhyADamagedDatabaseIsEmpty(t *testing.T) {
	folder := t.TempDir()
	if err := os.WriteFile(filepath.Join(folder, options.LogFile), []byte(strings.Repeat("junk ", 300)), 0o600); err != nil {
		t.Fatal(err)
	}
	u := newUser(t, request{dataDir: folder, screen: "contacts"})
	u.see("No contacts yet", "! "+folder)
	if add := find(u, func(b *widget.Button) bool { return b.Text == "Add…" }); !add.Disabled() {
		t.Error("a contact can be added")
	}
	u.visit("map", "")
	u.see("The log cannot be read.")
}

package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"pdtdesk/app/internal/book"
	"pdtdesk/app/internal/options"
	"pdtdesk/app/internal/report"
	"pdtdesk/internal/storage"
)

// contactKeys are a promise to scripts: add, never change.
type contactKeys struct {
	Name    string `json:"name"`
	Number  string `json:"number"`
	Kind    string `json:"kind"`
	Address uint32 `json:"address,omitempty"`
	Role    string `json:"role,omitempty"`
	Note    string `json:"note,omitempty"`
	Card    uint64 `json:"card,omitempty"`

	Sheet  string `json:"sheet,omitempty"`
	Line   int    `json:"line,omitempty"`
	Result string `json:"result,omitempty"`
}

func keysOf(c book.Contact) contactKeys {
	return contactKeys{Name: c.Name, Number: c.Number, Kind: string(c.Kind), Address: uint32(c.Address), Role: string(c.Role), Note: c.Note, Card: uint64(c.Card)}
}

type contacting struct {
	*session
	preview bool
}

func (s *session) contactsCommand() *cobra.Command {
	c := &contacting{session: s}
	command := &cobra.Command{
		Use:   "contacts",
		Short: "Import, list and export contacts and talkgroups",
		Long:  "Import, list and export contacts and talkgroups. Without --db, they are the window's.",
		Args:  cobra.NoArgs,
		RunE:  func(*cobra.Command, []string) error { return errors.New("contacts needs import, list or export") },
	}
	take := &cobra.Command{
		Use:   "import FILE",
		Short: "Add and update contacts from a CSV or xlsx file, or from - for standard input",
		Long: fmt.Sprintf("Add and update contacts from a CSV or xlsx file of up to %d MB, or from - for standard input.\n"+
			"The good rows are stored. Bad rows are reported by line, and make the exit code 1.", book.MaxFileBytes>>20),
		Args: oneArgument("FILE"),
		RunE: failing(c.importFile),
	}
	take.Flags().BoolVar(&c.preview, "preview", false, "show what would change, and store nothing")
	command.AddCommand(take,
		&cobra.Command{Use: "list [TEXT]", Short: "Print the contacts that contain every word of TEXT, by name", RunE: failing(c.list)},
		&cobra.Command{Use: "export FILE", Short: "Write the contacts to a .csv or .xlsx file", Args: oneArgument("FILE"), RunE: failing(c.export)})
	return command
}

func (c *contacting) path() string {
	return cmp.Or(c.dbPath, filepath.Join(options.DataDir(), options.LogFile))
}

// reading hands over the stored book, which is empty where there is no database yet.
func (c *contacting) reading(use func(*book.Book) error) error {
	db, err := storage.OpenExisting(c.path())
	if err == nil {
		defer db.Close()
	} else if !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	contacts, err := book.Open(db)
	if err != nil {
		return err
	}
	return use(contacts)
}

func (c *contacting) importFile(_ context.Context, args []string) error {
	var preview book.Preview
	err := c.reading(func(contacts *book.Book) (err error) {
		if args[0] == "-" {
			preview, err = contacts.Preview("standard input", c.in)
		} else {
			preview, err = contacts.PreviewFile(args[0])
		}
		return err
	})
	if err == nil && !c.preview {
		err = c.store(preview)
	}
	if err != nil {
		return err
	}
	for _, e := range preview {
		if e.Outcome == book.Bad {
			fmt.Fprintln(c.errOut, report.Printable(fmt.Sprintf("%s, line %d: %v", strings.TrimSpace(args[0]+" "+e.Sheet), e.Line, e.Problem)))
			continue
		}
		keys := keysOf(e.Contact)
		keys.Sheet, keys.Line, keys.Result = e.Sheet, e.Line, string(e.Outcome)
		c.printContact(keys)
	}
	bad := preview.Count(book.Bad)
	fmt.Fprintf(c.errOut, "%d new, %d changed, %d unchanged, %d bad.\n", preview.Count(book.New), preview.Count(book.Changed), preview.Count(book.Unchanged), bad)
	if c.preview {
		fmt.Fprintln(c.errOut, "This was a preview: nothing was stored.")
	}
	if bad > 0 {
		return errors.New("the bad rows are left out; correct them and import the file again")
	}
	return nil
}

func (c *contacting) store(preview book.Preview) error {
	db, err := storage.Open(c.path())
	if err != nil {
		return err
	}
	defer db.Close()
	contacts, err := book.Open(db)
	if err != nil {
		return err
	}
	return contacts.Import(preview)
}

func (c *contacting) list(_ context.Context, words []string) error {
	return c.reading(func(contacts *book.Book) error {
		all := contacts.All()
		if len(all) == 0 {
			fmt.Fprintf(c.errOut, "There are no contacts in %s. Add some with pdtctl contacts import FILE.\n", c.path())
			return nil
		}
		found := slices.DeleteFunc(all, func(contact book.Contact) bool { return !contact.Matches(strings.Join(words, " ")) })
		if len(found) == 0 {
			fmt.Fprintln(c.errOut, "No contact matches.")
		}
		for _, contact := range found {
			c.printContact(keysOf(contact))
		}
		return nil
	})
}

func (c *contacting) export(_ context.Context, args []string) error {
	return c.reading(func(contacts *book.Book) error {
		all := contacts.All()
		if len(all) == 0 {
			return fmt.Errorf("there are no contacts in %s to export", c.path())
		}
		err := book.Export(args[0], all)
		if err == nil {
			fmt.Fprintf(c.errOut, "Wrote %d contacts to %s.\n", len(all), args[0])
		}
		return err
	})
}

func (c *contacting) printContact(keys contactKeys) {
	if c.json {
		fmt.Fprintf(c.out, "%s\n", report.JSONLine(keys))
		return
	}
	if keys.Result != "" {
		fmt.Fprintf(c.out, "%5d  %-10s ", keys.Line, keys.Result)
	}
	if keys.Card != 0 && keys.Kind != string(book.CardOnly) {
		keys.Note = fmt.Sprint("BeiDou ", keys.Card, "  ", keys.Note)
	}
	fmt.Fprintln(c.out, strings.TrimSpace(fmt.Sprintf("%-14s %-11s %-12s %s  %s", keys.Number, keys.Kind, keys.Role, keys.Name, keys.Note)))
}

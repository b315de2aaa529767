// Pdtdesk is PDT Desk's window.
package main

import (
	"os"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/app"

	"pdtdesk/app/internal/ui"
)

func main() {
	os.Exit(ui.Main(os.Args[1:], os.Stdout, os.Stderr, func() fyne.App {
		app.SetMetadata(fyne.AppMetadata{ID: "pdtdesk", Name: "PDT Desk", Migrations: map[string]bool{"fyneDo": true}})
		return app.New()
	}))
}

// Pdtdesk is PDT Desk's window.
package main

import (
	"os"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/app"

	"pdtdesk/app/internal/doctor/probe"
	"pdtdesk/app/internal/ui"
	"pdtdesk/app/internal/words"
)

func main() {
	if probe.Answer(os.Args[1:], os.Stdout) {
		return
	}
	os.Exit(ui.Main(os.Args[1:], os.Stdout, os.Stderr, newApp))
}

func newApp() (fyne.App, error) {
	if err := probe.Window(); err != nil {
		alert(words.Error(err))
		return nil, err
	}
	app.SetMetadata(fyne.AppMetadata{ID: "pdtdesk", Name: "PDT Desk", Migrations: map[string]bool{"fyneDo": true}})
	return app.New(), nil
}

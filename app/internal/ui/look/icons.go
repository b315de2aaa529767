package look

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"
)

const (
	svgStart = `<svg xmlns="http://www.w3.org/2000/svg" width="24" height="24" viewBox="0 0 24 24">`
)

func icon(name, path string) fyne.Resource {
	return theme.NewThemedResource(fyne.NewStaticResource(name+".svg", []byte(svgStart+`<path d="`+path+`"/></svg>`)))
}

// The icons that Fyne lacks, or gives only once its application runs.
var (
	MonitorIcon  = icon("monitor", `M1 18h5.2L11 3h2l4.8 15H23v2h-6.7L12 6.5 7.7 20H1z`)
	BandIcon     = icon("band", `M2 12h3v9H2zM7.5 4h3v17h-3zM13 14h3v7h-3zM18.5 8h3v13h-3z`)
	PlannerIcon  = icon("planner", `M2 19h20v2H2zM3 4h2v13H3zM8 4h2v13H8zM19 4h2v13h-2zM13.5 12h2v5h-2z`)
	NetworkIcon  = icon("network", `M9 2h6v6H9zM2 16h6v6H2zM16 16h6v6h-6zM11 8h2v3h7v5h-2v-3H6v3H4v-5h7z`)
	RadioIcon    = icon("radio", `M7 1h2v6h6V5h2v2h1v16H6V7h1zm1 8v5h8V9zm0 7v1.5h8V16zm0 3v1.5h8V19z`)
	MessagesIcon = icon("messages", `M2 3h20v15H8l-6 5zm4 4v2h12V7zm0 5v2h8v-2z`)
	MeshIcon     = icon("mesh", `M2 2h6v6H2zM16 2h6v6h-6zM2 16h6v6H2zM16 16h6v6h-6zM8 4h8v2H8zM8 18h8v2H8zM4 8h2v8H4zM18 8h2v8h-2zM7 8.4L8.4 7l8.6 8.6-1.4 1.4z`)
	MapIcon      = icon("map", `M12 2a7 7 0 0 1 7 7c0 5-7 13-7 13S5 14 5 9a7 7 0 0 1 7-7zM12 6.5C10.6 6.5 9.5 7.6 9.5 9s1.1 2.5 2.5 2.5 2.5-1.1 2.5-2.5S13.4 6.5 12 6.5z`)
	ContactsIcon = icon("contacts", `M12 3c2.5 0 4.5 2 4.5 4.5S14.5 12 12 12 7.5 10 7.5 7.5 9.5 3 12 3zM3 21c0-5 4-7 9-7s9 2 9 7z`)
	BeiDouIcon   = icon("beidou", `M12 7l5 5-5 5-5-5zM5.5 1L10 5.5 5.5 10 1 5.5zM18.5 14l4.5 4.5-4.5 4.5-4.5-4.5zM9 7.6L7.6 9 15 16.4l1.4-1.4zM1 16h2a5 5 0 0 0 5 5v2a7 7 0 0 1-7-7zM4.5 16h2A1.5 1.5 0 0 0 8 17.5v2A3.5 3.5 0 0 1 4.5 16z`)
	PowerIcon    = icon("power", `M14 1L4 14h6l-1 9L20 9h-7z`)
	ServiceIcon  = icon("service", `M17 2.2l-3.4 3.4.8 4 4 .8L21.8 7A6.5 6.5 0 0 1 13.4 14.6L6 22l-4-4 7.4-7.4A6.5 6.5 0 0 1 17 2.2z`)
	LogIcon      = theme.DefaultTheme().Icon(theme.IconNameHistory)
	SettingsIcon = theme.DefaultTheme().Icon(theme.IconNameSettings)
	ReceiverIcon = icon("receiver", `M11 3h2v19h-2zM3.5 4.3L5 3l8 9-1.5 1.3zM20.5 4.3L19 3l-8 9 1.5 1.3z`)

	// Logo is the window's icon.
	Logo = fyne.NewStaticResource("pdtdesk.svg", []byte(svgStart+
		`<rect width="24" height="24" rx="5" fill="#0D1117"/><path fill="#45B8F0" d="M2 17h4.2L11 4h2l4.8 13H22v2h-5.6L12 7 7.6 19H2z"/></svg>`))
)

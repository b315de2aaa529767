// Package look is the window's theme.
package look

import (
	"image/color"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"

	"pdtdesk/internal/assets/font"
)

// Palette names colours by their jobs.
type Palette struct {
	Window, Panel, Raised, Plot, Rule, Selected color.RGBA
	Text, Muted, Accent                         color.RGBA
	Good, Warning, Bad, Simulated               color.RGBA
	// Series tells neighbours apart.
	Series [6]color.RGBA
}

func rgb(hex uint32) color.RGBA {
	return color.RGBA{uint8(hex >> 16), uint8(hex >> 8), uint8(hex), 255}
}

var (
	dark = Palette{
		Window: rgb(0x0D1117), Panel: rgb(0x161C24), Raised: rgb(0x232C38), Plot: rgb(0x0A0E13), Rule: rgb(0x2B3543), Selected: rgb(0x1C3D57),
		Text: rgb(0xE0E6ED), Muted: rgb(0x93A1B1), Accent: rgb(0x45B8F0),
		Good: rgb(0x4AD295), Warning: rgb(0xF2B84B), Bad: rgb(0xFF7070), Simulated: rgb(0xC3A0FF),
		Series: [6]color.RGBA{rgb(0x45B8F0), rgb(0x4AD295), rgb(0xF2B84B), rgb(0xC3A0FF), rgb(0xFF8FA3), rgb(0x5FD9D9)},
	}
	light = Palette{
		Window: rgb(0xE4E8EE), Panel: rgb(0xFFFFFF), Raised: rgb(0xEDF1F5), Plot: rgb(0xF7F9FB), Rule: rgb(0xCBD3DC), Selected: rgb(0xCDE5F7),
		Text: rgb(0x131A22), Muted: rgb(0x4F5C6B), Accent: rgb(0x0A69B5),
		Good: rgb(0x0B7A48), Warning: rgb(0x965F00), Bad: rgb(0xC42222), Simulated: rgb(0x6B35C2),
		Series: [6]color.RGBA{rgb(0x0A69B5), rgb(0x0B7A48), rgb(0xB27300), rgb(0x6B35C2), rgb(0xC0395B), rgb(0x0B7F85)},
	}
)

// Colours is the palette in use. Widgets read it as they are made, so a change needs them made again.
var Colours = dark

// Emergency is the orange of that key in either theme (GA/T 1366 5.1.7.1).
var Emergency = rgb(0xF0620F)

// The sizes of text.
const (
	TextSize  = 13
	SmallSize = 11
	LargeSize = 16
)

// Mix returns a colour that is a share of the way from one to another.
func Mix(from, to color.RGBA, share float32) color.RGBA {
	mix := func(a, b uint8) uint8 { return uint8(float32(a) + share*(float32(b)-float32(a))) }
	return color.RGBA{mix(from.R, to.R), mix(from.G, to.G), mix(from.B, to.B), 255}
}

// Apply sets the theme.
func Apply(app fyne.App, inLight bool) {
	chosen := instrument{theme.DefaultTheme(), dark, theme.VariantDark}
	if inLight {
		chosen.palette, chosen.variant = light, theme.VariantLight
	}
	Colours = chosen.palette
	app.Settings().SetTheme(chosen)
}

type instrument struct {
	fyne.Theme
	palette Palette
	variant fyne.ThemeVariant
}

func (t instrument) Color(name fyne.ThemeColorName, _ fyne.ThemeVariant) color.Color {
	p := &t.palette
	switch name {
	case theme.ColorNameBackground:
		return p.Window
	case theme.ColorNameOverlayBackground, theme.ColorNameMenuBackground, theme.ColorNameHeaderBackground:
		return p.Panel
	case theme.ColorNameButton:
		return Mix(p.Raised, p.Rule, 0.4)
	case theme.ColorNameDisabledButton:
		return p.Panel
	case theme.ColorNameInputBackground:
		// It is also a slider's track and a list's whole outline, which must show on white.
		if t.variant == theme.VariantLight {
			return Mix(p.Raised, p.Rule, 0.15)
		}
		return p.Plot
	case theme.ColorNameSeparator:
		return p.Rule
	case theme.ColorNameInputBorder:
		return Mix(p.Rule, p.Muted, 0.4)
	case theme.ColorNameForeground:
		// Fyne dims a menu's shortcuts through an overflow, which leaves them legible at this alpha.
		const alpha = 243
		text := Mix(color.RGBA{}, p.Text, alpha/255.0)
		return color.RGBA{text.R, text.G, text.B, alpha}
	case theme.ColorNamePlaceHolder:
		return p.Muted
	case theme.ColorNameDisabled:
		return Mix(p.Muted, p.Panel, 0.35)
	case theme.ColorNamePrimary, theme.ColorNameHyperlink:
		return p.Accent
	case theme.ColorNameForegroundOnPrimary:
		return p.Plot
	case theme.ColorNameSelection:
		return p.Selected
	case theme.ColorNameError:
		return p.Bad
	case theme.ColorNameSuccess:
		return p.Good
	case theme.ColorNameWarning:
		return p.Warning
	}
	return t.Theme.Color(name, t.variant)
}

var chinese = fyne.NewStaticResource("DroidSansFallbackFull.ttf", font.Chinese)

// Font is the Chinese one, which has no Latin letters. Fyne takes those from its own.
func (t instrument) Font(style fyne.TextStyle) fyne.Resource {
	if style.Symbol {
		return t.Theme.Font(style)
	}
	return chinese
}

func (t instrument) Size(name fyne.ThemeSizeName) float32 {
	switch name {
	case theme.SizeNameText:
		return TextSize
	case theme.SizeNamePadding:
		return 3
	case theme.SizeNameInnerPadding:
		return 6
	case theme.SizeNameInlineIcon:
		return 18
	case theme.SizeNameInputRadius, theme.SizeNameSelectionRadius:
		return 4
	}
	return t.Theme.Size(name)
}

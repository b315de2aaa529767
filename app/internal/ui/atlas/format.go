package atlas

import (
	"fmt"
	"math"
	"time"

	"pdtdesk/app/internal/words"
	"pdtdesk/internal/geo"
	"pdtdesk/internal/stack/pdt/content"
)

// The letters of each axis: for zero and above, and for below.
const latitude, longitude = "NS", "EW"

func degreesText(value float64, places int, letters string) string {
	if value < 0 {
		letters = letters[1:]
	}
	return fmt.Sprintf("%.*f°%c", places, math.Abs(value), letters[0])
}

// positionText is exact to about a metre.
func positionText(p content.Position) string {
	return degreesText(p.Lat, 5, latitude) + " " + degreesText(p.Lon, 5, longitude)
}

// sexagesimalText is the form in which positions are read out, and typed into most rescue forms.
func sexagesimalText(p content.Position) string {
	part := func(value float64, letters string) string {
		if value < 0 {
			letters = letters[1:]
		}
		tenths := int(math.Round(math.Abs(value) * 36000))
		return fmt.Sprintf("%d°%02d′%04.1f″%c", tenths/36000, tenths/600%60, float64(tenths%600)/10, letters[0])
	}
	return part(p.Lat, latitude) + " " + part(p.Lon, longitude)
}

func rangeText(metres float64) string {
	switch {
	case metres < 999.5:
		return fmt.Sprintf("%.0f m", metres)
	case metres < 99_950:
		return fmt.Sprintf("%.1f km", metres/1000)
	}
	return fmt.Sprintf("%.0f km", metres/1000)
}

// courseText gives no bearing between marks that are in one place.
func courseText(from, to *mark) string {
	metres, bearing := geo.Course(from.position, to.position)
	if metres < 0.5 {
		return rangeText(0)
	}
	return words.Join(rangeText(metres), fmt.Sprintf("%03d°", int(math.Round(bearing))%360))
}

func ageText(since time.Time) string {
	switch age := max(time.Since(since), 0); {
	case age < 2*time.Minute:
		return words.F("%d s", int(age.Seconds()))
	case age < 2*time.Hour:
		return words.F("%d min", int(age.Minutes()))
	case age < 2*day:
		return words.F("%d hours", int(age.Hours()))
	default:
		return words.F("%d days", int(age/day))
	}
}

func timeText(at time.Time) string { return at.Local().Format(time.DateTime) }

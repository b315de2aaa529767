package words

import (
	"strings"
	"time"

	"pdtdesk/app/internal/report"
	"pdtdesk/internal/stack/pdt/burst"
	"pdtdesk/internal/stack/pdt/monitor"
	"pdtdesk/internal/stack/pdt/profile"
)

// Role says what kind of carrier it is.
func Role(s *monitor.Status) string {
	switch {
	case s.Control:
		return T("Control")
	case s.SystemKnown:
		return T("Traffic")
	case s.Origin == burst.Base:
		return T("Base")
	}
	return T("Mobile")
}

// Profile names a profile. Ours for PDT has DMR's layouts, for want of the standard's text.
func Profile(p *profile.Profile) string {
	if p.Name == profile.PDT().Name {
		return T("PDT (stand-in)")
	}
	return strings.ToUpper(p.Name)
}

// SlotUse says what a slot is doing.
func SlotUse(slot monitor.SlotStatus, now time.Duration) string {
	return [...]string{
		monitor.Silent: "–", monitor.Idle: T("Idle"), monitor.Signalling: T("Signalling"), monitor.Voice: T("Voice"), monitor.Data: T("Data"),
	}[slot.UseAt(now)]
}

// Site names a carrier's site by LAI and zone (YJ/T 43.1 8.1.2). It is empty where that is unknown.
func Site(s *monitor.Status) string {
	if !s.SystemKnown {
		return ""
	}
	return F("LAI 0x%03X · zone %d", s.System.LAI(), s.System.Zone())
}

// SiteDetails tells the rest of what a carrier has announced.
func SiteDetails(s *monitor.Status) string {
	var parts []string
	add := func(wanted bool, part string) {
		if wanted {
			parts = append(parts, part)
		}
	}
	net, site := s.System.NetSite()
	add(s.Control && s.SystemKnown, F("code 0x%04X", uint16(s.System)))
	add(s.SystemKnown && !s.Profile.EPDTNumbers, F("net %d, site %d", net, site))
	add(s.Restricted, T("restricted access"))
	add(s.Control, F("grants %d", s.Grants))
	add(s.Registered > 0, F("registrations %d", s.Registered))
	add(len(s.Neighbours) > 0, F("neighbours %d", len(s.Neighbours)))
	return strings.Join(parts, report.Separator)
}

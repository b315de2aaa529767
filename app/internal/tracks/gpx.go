package tracks

import "encoding/xml"

// The order of fields is that of the GPX 1.1 schema.
type (
	gpx struct {
		XMLName   xml.Name   `xml:"http://www.topografix.com/GPX/1/1 gpx"`
		Version   string     `xml:"version,attr"`
		Creator   string     `xml:"creator,attr"`
		Waypoints []gpxPoint `xml:"wpt"`
		Tracks    []gpxTrack `xml:"trk"`
	}
	gpxPoint struct {
		Lat         string `xml:"lat,attr"`
		Lon         string `xml:"lon,attr"`
		Time        string `xml:"time"`
		Name        string `xml:"name,omitempty"`
		Description string `xml:"desc,omitempty"`
	}
	gpxTrack struct {
		Name     string       `xml:"name"`
		Segments []gpxSegment `xml:"trkseg"`
	}
	gpxSegment struct {
		Points []gpxPoint `xml:"trkpt"`
	}
)

func gpxOf(parties []Named) any {
	document := gpx{Version: "1.1", Creator: "PDT Desk"}
	for _, p := range parties {
		for _, m := range p.marks() {
			document.Waypoints = append(document.Waypoints, gpxPoint{degrees(m.Lat), degrees(m.Lon), stamp(m.At), m.name, p.Number})
		}
		track := gpxTrack{Name: p.title()}
		for _, leg := range p.Legs() {
			var segment gpxSegment
			for _, fix := range leg {
				segment.Points = append(segment.Points, gpxPoint{Lat: degrees(fix.Lat), Lon: degrees(fix.Lon), Time: stamp(fix.At)})
			}
			track.Segments = append(track.Segments, segment)
		}
		if len(p.Fixes) > 1 {
			document.Tracks = append(document.Tracks, track)
		}
	}
	return document
}

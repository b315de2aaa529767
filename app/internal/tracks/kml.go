package tracks

import (
	"encoding/xml"
	"strings"
)

// The order of fields is that of the KML 2.2 schema.
type (
	kml struct {
		XMLName xml.Name    `xml:"http://www.opengis.net/kml/2.2 kml"`
		Name    string      `xml:"Document>name"`
		Folders []kmlFolder `xml:"Document>Folder"`
	}
	kmlFolder struct {
		Name       string         `xml:"name"`
		Placemarks []kmlPlacemark `xml:"Placemark"`
	}
	kmlPlacemark struct {
		Name        string       `xml:"name"`
		Description string       `xml:"description,omitempty"`
		Stamp       *kmlStamp    `xml:"TimeStamp"`
		Point       *kmlGeometry `xml:"Point"`
		Line        *kmlGeometry `xml:"LineString"`
	}
	kmlStamp struct {
		When string `xml:"when"`
	}
	kmlGeometry struct {
		Coordinates string `xml:"coordinates"`
	}
)

func kmlOf(parties []Named) any {
	document := kml{Name: "PDT Desk"}
	for _, p := range parties {
		folder := kmlFolder{Name: p.title()}
		for _, m := range p.marks() {
			folder.Placemarks = append(folder.Placemarks, kmlPlacemark{Name: m.name, Description: p.Number, Stamp: &kmlStamp{stamp(m.At)}, Point: geometryOf(m.Fix)})
		}
		for _, leg := range p.Legs() {
			if len(leg) > 1 {
				folder.Placemarks = append(folder.Placemarks, kmlPlacemark{Name: p.title(), Line: geometryOf(leg...)})
			}
		}
		if len(folder.Placemarks) > 0 {
			document.Folders = append(document.Folders, folder)
		}
	}
	return document
}

func geometryOf(fixes ...Fix) *kmlGeometry {
	pairs := make([]string, len(fixes))
	for i, fix := range fixes {
		pairs[i] = degrees(fix.Lon) + "," + degrees(fix.Lat)
	}
	return &kmlGeometry{strings.Join(pairs, " ")}
}

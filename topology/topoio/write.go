package topoio

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/flexgrid-go/eon/topology"
)

var errNoTopology = errors.New("topoio: no topology")

// WriteJSON writes a topology as node-link JSON, which NetworkX reads. [Read] gives back the same
// topology with the same IDs, except that the aliases and transceivers of nodes are lost.
func WriteJSON(w io.Writer, t *topology.Topology) error {
	if t == nil {
		return errNoTopology
	}
	type node struct {
		ID          string   `json:"id"`
		Longitude   *float64 `json:"longitude,omitempty"`
		Latitude    *float64 `json:"latitude,omitempty"`
		Regenerator bool     `json:"regenerator,omitzero"`
	}
	type link struct {
		Source string  `json:"source"`
		Target string  `json:"target"`
		Km     float64 `json:"km"`
		Risks  string  `json:"risk_groups,omitzero"`
		There  string  `json:"passed_from_source,omitzero"`
		Back   string  `json:"passed_from_target,omitzero"`
	}
	doc := struct {
		Directed   bool     `json:"directed"`
		Multigraph bool     `json:"multigraph"`
		Graph      struct{} `json:"graph"`
		Nodes      []node   `json:"nodes"`
		Edges      []link   `json:"edges"`
	}{Multigraph: true, Edges: []link{}}
	for _, n := range t.Nodes() {
		out := node{ID: n.Name, Regenerator: n.Regenerator}
		if n.Located {
			out.Longitude, out.Latitude = &n.Longitude, &n.Latitude
		}
		doc.Nodes = append(doc.Nodes, out)
	}
	for _, f := range t.Fibers() {
		doc.Edges = append(doc.Edges, link{t.Node(f.A).Name, t.Node(f.B).Name, f.Km, f.RiskGroups, f.ElementsFromA, f.ElementsFromB})
	}
	e := json.NewEncoder(w)
	e.SetIndent("", "  ")
	return e.Encode(doc)
}

// WriteDOT writes a topology in the DOT language, for Graphviz to draw. Nodes with regenerators are
// drawn as boxes. [Read] gives back the same topology, except that each node's alias is then its
// ID, and that the names of transceivers and of what lies along the fibers are lost.
func WriteDOT(w io.Writer, t *topology.Topology) error {
	if t == nil {
		return errNoTopology
	}
	// Nodes go by number and names are quoted labels, so no name is taken for syntax.
	escape := strings.NewReplacer(`\`, `\\`, `"`, `\"`, "&", "&amp;")
	var text strings.Builder
	text.WriteString("graph {\n")
	for id, n := range t.Nodes() {
		fmt.Fprintf(&text, "\t%d [label=\"%s\"", id, escape.Replace(n.Name))
		if n.Located {
			fmt.Fprintf(&text, ", pos=\"%g,%g\"", n.Longitude, n.Latitude)
		}
		if n.Regenerator {
			text.WriteString(", shape=box, regenerator=true")
		}
		text.WriteString("];\n")
	}
	for _, f := range t.Fibers() {
		fmt.Fprintf(&text, "\t%d -- %d [label=\"%g km\"", f.A, f.B, f.Km)
		if f.RiskGroups != "" {
			fmt.Fprintf(&text, ", risk_groups=\"%s\"", escape.Replace(f.RiskGroups))
		}
		text.WriteString("];\n")
	}
	_, err := io.WriteString(w, text.String()+"}\n")
	return err
}

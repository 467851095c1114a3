package topoio

import (
	"github.com/flexgrid-go/eon/internal/input/textfile"
	"github.com/flexgrid-go/eon/internal/input/tree"
	"github.com/flexgrid-go/eon/internal/input/vocabulary"
)

// linkMeanings are what a link's column or attribute may hold, in any format.
var linkMeanings = []*vocabulary.Meaning{
	vocabulary.Source, vocabulary.Target, vocabulary.LinkLength,
	vocabulary.Risk, vocabulary.LinkSNR, vocabulary.LinkSlots, vocabulary.LinkCores,
}

// addLinks adds links whose two nodes are among their attributes.
func (d *draft) addLinks(format *linkFormat, links []*tree.Value) error {
	d.expectLinks(len(links))
	for _, link := range links {
		if _, err := d.addLink(format, link); err != nil {
			return err
		}
	}
	return nil
}

// addLink adds a link whose two nodes are among its attributes. It returns their meanings.
func (d *draft) addLink(format *linkFormat, link *tree.Value) (*linkKeys, error) {
	keys, err := d.keysOfLink(format, link)
	if err != nil {
		return nil, err
	}
	from := idOf(link.Child(keys.source))
	to := idOf(link.Child(keys.target))
	if format == nodeLinkFormat {
		d.readPassed(link)
	}
	return keys, d.readLinkAttributes(from, to, keys, link)
}

// readPassed reads the names along the link that is about to be added, as [WriteJSON] writes them.
func (d *draft) readPassed(link *tree.Value) {
	there, back := link.Get("passed_from_source"), link.Get("passed_from_target")
	if there != nil || back != nil {
		d.passed[int32(len(d.links))] = there.String()
		d.passedBack[int32(len(d.links))] = back.String()
	}
}

// addLinkBetween adds a link of a format that names the nodes apart from the attributes.
func (d *draft) addLinkBetween(from, to string, format *linkFormat, link *tree.Value) error {
	keys, err := d.keysOfLink(format, link)
	if err != nil {
		return err
	}
	return d.readLinkAttributes(from, to, keys, link)
}

func (d *draft) readLinkAttributes(from, to string, keys *linkKeys, link *tree.Value) (err error) {
	if from == "" || to == "" {
		return textfile.Errorf(link.Line, "a link lacks its source or its target")
	}
	l := draftLink{from: from, to: to, line: link.Line, risks: risksOf(link, keys.risks)}
	l.km, l.hasKm, err = lengthIn(link.Child(keys.length), link.Child(keys.lengthUnit), keys.kmPer)
	if err != nil {
		return err
	}
	if keys.snr >= 0 {
		l.snrDB, err = snrIn(link.Children[keys.snr])
		if err != nil {
			return err
		}
		l.hasSNR = true
	}
	if err := d.appendLink(l); err != nil {
		return err
	}
	return d.readLinkGrid(link.Child(keys.slots), link.Child(keys.cores))
}

// lastLink returns the link that was added last, for a format to complete.
func (d *draft) lastLink() *draftLink { return &d.links[len(d.links)-1] }

// declare notes what a graph says of itself. Only a multigraph is trusted to list each fiber once,
// since other graphs call themselves undirected and still list both directions.
func (d *draft) declare(directed, multigraph bool) {
	d.multigraph = multigraph
	switch {
	case directed:
		d.listing = eachDirection
	case multigraph:
		d.listing = once
	}
}

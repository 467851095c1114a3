package topoio

import "slices"

// joinLinksAt joins the two links of each site that only amplifies or splices, and leaves the site
// out. In GNPy's sheet, that is a site of two links that is not said to be a ROADM. The
// function typeOf gives the type of a site in capitals.
func (d *draft) joinLinksAt(typeOf func(node int) string) {
	linksAt := make(map[string][]int)
	for i, l := range d.links {
		linksAt[l.from] = append(linksAt[l.from], i)
		linksAt[l.to] = append(linksAt[l.to], i)
	}
	var kept []draftNode
	unasked := 0 // sites that are joined although the file does not say that they are in the line
	for i, n := range d.nodes {
		links := linksAt[n.id]
		if len(links) != 2 || links[0] == links[1] || typeOf(i) == roadmSite {
			kept = append(kept, n)
			continue
		}
		if d.book == nil || typeOf(i) != amplifierSite && typeOf(i) != fusedSite {
			unasked++
		}
		first, second := links[0], links[1]
		if d.book != nil {
			d.joinEnds(n.id, &d.links[first], &d.links[second])
		}
		far := d.links[first].extend(n.id, d.links[second])
		linksAt[far][slices.Index(linksAt[far], second)] = first
		d.links[second] = draftLink{}
	}
	if unasked > 0 {
		d.warnf("%d site(s) of two links are not of type ROADM, so their links are joined", unasked)
	}
	d.nodes = kept
	d.links = slices.DeleteFunc(d.links, func(l draftLink) bool { return l.from == "" })
}

// extend continues a link through one of its ends, along the next link. It returns the new end.
func (l *draftLink) extend(through string, next draftLink) (far string) {
	far = next.to
	if far == through {
		far = next.from
	}
	if l.from == through {
		l.from = far
	} else {
		l.to = far
	}
	l.km += next.km
	l.hasKm = l.hasKm && next.hasKm
	l.snrDB = inSeries(l.snrDB, next.snrDB)
	l.hasSNR = l.hasSNR && next.hasSNR
	l.risks = joinRisks(l.risks, next.risks)
	l.slots = commonSlots(l.slots, next.slots)
	return far
}

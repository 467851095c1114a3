package spectrum

import "slices"

// NextID returns the ID that the next new lightpath will get. A [SetUp] that gives a service a
// further lightpath must name it.
func (v *View) NextID() LightpathID { return v.lightpaths.lastID + 1 }

// takeNextID gives out the next ID, for a lightpath that the caller then enters under it.
func (l *ledger) takeNextID() {
	l.lightpaths.lastID++
	l.logUndo(func() { l.lightpaths.lastID-- })
}

// setUpInService carries out a SetUp.
func (l *ledger) setUpInService(m *Move) error {
	d := m.Detour
	switch {
	case d == nil:
		return refusef("a set-up needs a detour, with its service, request, path and cores")
	case d.Service == 0 || l.serviceOf(d.Service) != d.Service:
		return refusef("there is no service %d: %w", d.Service, ErrUnknownLightpath)
	case m.From != Block{} || m.FirstHop != 0 || m.EndHop != 0:
		return refusef("a set-up comes from no block, and is of a whole lightpath")
	case d.Backup && d.Request.Protection() == Unprotected:
		return refusef("only a protected service has a backup path")
	}

	lp := Lightpath{ID: m.ID, Request: d.Request, Assignment: Assignment{Path: d.ToPath, Cores: d.ToCores, Block: m.To}}
	if d.Backup {
		lp.Part = 1 // Any odd part will do, until regroup numbers them.
	}
	members := l.membersOf(d.Service)
	switch {
	case m.ID == l.NextID():
		l.takeNextID()
		members = append(members, m.ID)
	case l.hasFailed(m.ID) && slices.Contains(members, m.ID):
		lp.Pinned = l.failed[m.ID].Pinned
	default:
		return refusef("the plan is stale: %d is neither the next ID nor a failed lightpath of service %d", m.ID, d.Service)
	}
	if err := l.checkNewRequest(l.liveOrFailed(members[0]), &lp, d.Service); err != nil {
		return err
	}

	// The lightpath joins its service as a failed one first, so that admit finds the service's
	// other path and all that must be disjoint from it.
	joining := lp
	l.setFailed(lp.ID, &joining)
	l.regroup(d.Service, members)
	lp.Part = l.failed[lp.ID].Part
	if err := l.admit(&lp); err != nil {
		return err
	}
	l.restore(&lp)
	l.giveUpLooseViaWith(&lp)
	return nil
}

// tearDown carries out a TearDown.
func (l *ledger) tearDown(m *Move) error {
	lp := l.liveOrFailed(m.ID)
	switch {
	case lp == nil:
		return refusef("%w", ErrUnknownLightpath)
	case m.Detour != nil || m.To != Block{} || m.FirstHop != 0 || m.EndHop != 0:
		return refusef("a teardown has only an ID and the block that it frees")
	case lp.BlockAt(0) != m.From:
		return refusef("the plan is stale: lightpath %d is at %v", lp.ID, lp.BlockAt(0))
	case lp.Pinned && !l.hasFailed(lp.ID):
		return refusef("lightpath %d is pinned", lp.ID)
	}

	service := l.serviceOf(m.ID)
	others := slices.DeleteFunc(l.membersOf(service), func(id LightpathID) bool { return id == m.ID })
	if len(others) == 0 {
		return refusef("lightpath %d is the last of its service: release the service instead", m.ID)
	}
	l.release(m.ID)
	l.regroup(service, others)
	return nil
}

// checkNewRequest checks the request that a move gives to lp, against a lightpath that its service
// has already.
func (v *View) checkNewRequest(member, lp *Lightpath, service LightpathID) error {
	apart := lp.Request.Rules.constraints().Apart
	if apart.From == lp.ID || apart.WholeService && v.serviceOf(apart.From) == service {
		return refusef("lightpath %d cannot be apart from itself", lp.ID)
	}
	if lp.Request.Source != member.Request.Source || lp.Request.Target != member.Request.Target {
		return refusef("lightpath %d keeps its ends", lp.ID)
	}
	return v.checkApart(&lp.Request)
}

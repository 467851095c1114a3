package spectrum

import "errors"

// Plan is a proposal, from a defragmenter or a Controller: moves of live lightpaths, and then a new
// service in the room that they make. A plan with a zero Request and no path only moves. A plan
// survives JSON, so it can be approved elsewhere before [Network.Commit] carries it out.
type Plan struct {
	// Moves are in an order in which equipment can carry them out one at a time.
	Moves []Move
	// Request and Assignment are those of the new lightpath.
	Request    Request
	Assignment Assignment
	// Rest has a plan for each further lightpath of the same [Service], in the order of their IDs.
	// In a protected service, those on another path than the first lightpath form the backup path.
	Rest []Plan `json:",omitempty"`
	// Fingerprint is the [View.Fingerprint] of the network that the plan was made for. A network with
	// another one refuses the plan as stale. If it is empty, that check is left out.
	Fingerprint string `json:",omitempty"`
}

// DelaySlots returns the longest distance, in slots, that a [Shift] among p.Moves covers. Shifts can
// run in parallel, so this is the insertion delay of Coudert et al.
func (p Plan) DelaySlots() (delay int) {
	for _, m := range p.Moves {
		if m.Kind == Shift {
			distance := m.To.Start - m.From.Start
			delay = max(delay, distance, -distance)
		}
	}
	return delay
}

func (p *Plan) onlyMoves() bool {
	return p.Request == Request{} && p.Assignment.Path.Hops() == 0 && len(p.Rest) == 0
}

// Commit checks a plan move by move and carries it out, wholly or not at all. It returns the first
// lightpath of the new service, or the zero Lightpath if the plan only moves.
func (n *Network) Commit(p Plan) (first Lightpath, err error) {
	if n.isMade() && n.ledger.setUpPairQuickly(&p, &first) {
		return first, nil
	}
	err = n.Atomically(func() error { return n.carryOut(&p, &first) })
	if err != nil {
		return Lightpath{}, err
	}
	return first, nil
}

// errOnlyChecking makes CheckPlan's transaction roll back.
var errOnlyChecking = errors.New("the plan is only checked")

// CheckPlan returns the error that [Network.Commit] would return, and leaves the network as it was.
func (n *Network) CheckPlan(p Plan) error {
	err := n.Atomically(func() error {
		var first Lightpath
		if err := n.carryOut(&p, &first); err != nil {
			return err
		}
		if err := n.ledger.checkChangedServices(); err != nil {
			return err
		}
		return errOnlyChecking
	})
	if errors.Is(err, errOnlyChecking) {
		return nil
	}
	return err
}

// carryOut makes the changes of a plan, within a transaction. It stores the first new lightpath in
// first, which must be zero.
func (n *Network) carryOut(p *Plan, first *Lightpath) error {
	if err := n.checkFingerprint(p); err != nil {
		return err
	}
	if err := n.ledger.moveAll(p.Moves); err != nil {
		return err
	}
	if p.onlyMoves() {
		return nil
	}
	first.Request = p.Request
	first.Assignment = p.Assignment
	if err := n.Enter(first); err != nil {
		return err
	}

	carriers := [2]int{1, 0} // on the working path and on the backup path
	for i := range p.Rest {
		step := &p.Rest[i]
		if err := n.checkFingerprint(step); err != nil {
			return err
		}
		if err := n.ledger.moveAll(step.Moves); err != nil {
			return err
		}
		if len(step.Rest) > 0 {
			return refusef("only the first plan of a service has a rest")
		}
		lp := Lightpath{Request: step.Request, Assignment: step.Assignment}
		if err := n.bind(&lp.Path); err != nil {
			return err
		}
		path := 0
		if working := n.lightpaths.get(first.ID); first.numPaths() == 2 && working != nil && !lp.Path.Equal(working.Path) {
			path = 1
		}
		lp.Part = int32(carriers[path]*first.numPaths() + path)
		carriers[path]++
		if err := n.Enter(&lp); err != nil {
			return err
		}
	}
	return nil
}

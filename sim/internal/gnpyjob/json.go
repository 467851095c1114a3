package gnpyjob

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/flexgrid-go/eon/internal/input/gnpyfile"
	"github.com/flexgrid-go/eon/internal/input/textfile"
	"github.com/flexgrid-go/eon/internal/input/tree"
	"github.com/flexgrid-go/eon/internal/linesystem"
)

// gigaPerUnit converts Hz to GHz, and bit/s to Gb/s.
const gigaPerUnit = 1e-9

// readJSON reads the object that has the lists of requests and of synchronizations.
func (j *job) readJSON(root *tree.Value) error {
	for _, v := range gnpyfile.Entries(root.Get("path-request")) {
		s, err := j.readRequest(v)
		if err != nil {
			return err
		}
		j.services = append(j.services, s)
	}
	for _, v := range gnpyfile.Entries(root.Get("synchronization")) {
		j.readSynchronization(v)
	}
	file := gnpyfile.NewObject(root, "the top of the file", &j.notes)
	file.Skip("path-request", "synchronization")
	file.NoteUnknownKeys()
	return nil
}

// figures reads numbers, and keeps the first error. Unlike a figure of the line, a wrong figure of a
// request cannot be passed over: the plan would be for another request.
type figures struct{ err error }

func (f *figures) read(o *gnpyfile.Object, key string) linesystem.Optional {
	x, given, err := o.Get(key).Number()
	f.err = cmp.Or(f.err, err)
	return linesystem.Optional{Value: x, Given: given}
}

// readPower reads a power in watts, and returns it in dBm.
func (f *figures) readPower(o *gnpyfile.Object, key string) linesystem.Optional {
	const milliwattsPerWatt = 1000
	watts := f.read(o, key)
	if !watts.Given {
		return watts
	}
	return linesystem.Given(10 * math.Log10(watts.Value*milliwattsPerWatt))
}

func (j *job) readRequest(v *tree.Value) (service, error) {
	id := v.Get("request-id").String()
	request := gnpyfile.NewObject(v, id, &j.notes)
	request.Skip("request-id", "src-tp-id", "dst-tp-id")
	bandwidth := request.Part("path-constraints").Part("te-bandwidth")
	bandwidth.Skip("technology")

	var f figures
	s := service{
		id:           id,
		line:         v.Line,
		source:       request.Get("source").String(),
		destination:  request.Get("destination").String(),
		transceiver:  bandwidth.Get("trx_type").String(),
		mode:         bandwidth.Get("trx_mode").String(),
		spacingGHz:   gnpyfile.Scale(f.read(bandwidth, "spacing").Value, gigaPerUnit),
		gbps:         gnpyfile.Scale(f.read(bandwidth, "path_bandwidth").Value, gigaPerUnit),
		loadChannels: f.read(bandwidth, "max-nb-of-channel").Value,
	}
	s.powerDBm = f.readPower(bandwidth, "output-power")
	s.transmitterDBm = f.readPower(bandwidth, "tx_power")
	// GNPy reserves both directions for any request. With bidirectional it also checks the way back,
	// which eon always does where the directions share their slots.
	s.isBidirectional = request.Get("bidirectional").True()
	for _, slot := range bandwidth.Parts("effective-freq-slot") {
		s.slots = append(s.slots, frequencySlot{n: f.read(slot, "N"), m: f.read(slot, "M")})
	}

	hops, err := readHops(request.Part("explicit-route-objects"), &f)
	if err != nil {
		return s, textfile.Errorf(v.Line, "request %s: %w", textfile.Quote(id), err)
	}
	s.hops = hops
	request.NoteUnknownKeys()
	if f.err != nil {
		return s, fmt.Errorf("request %s: %w", textfile.Quote(id), f.err)
	}
	return s, nil
}

// readHops returns the hops in the order of their indices.
func readHops(objects *gnpyfile.Object, f *figures) ([]hop, error) {
	type indexedHop struct {
		hop
		index float64
	}
	var indexed []indexedHop
	for _, entry := range objects.Parts("route-object-include-exclude") {
		// GNPy would include the hop whatever this says, which is surely not what the file means.
		usage := entry.Get("explicit-route-usage").String()
		if usage != "" && !strings.HasSuffix(usage, "route-include-ero") {
			return nil, fmt.Errorf("explicit-route-usage is %s, and only route-include-ero is supported", textfile.Quote(usage))
		}
		place := entry.Part("num-unnum-hop")
		place.Skip("link-tp-id")
		name := place.Get("node-id").String()
		kind := strings.ToUpper(place.Get("hop-type").String())
		if !slices.Contains([]string{"", "STRICT", "LOOSE"}, kind) {
			return nil, fmt.Errorf("hop-type %s is neither STRICT nor LOOSE", textfile.Quote(kind))
		}
		index := f.read(entry, "index").Value
		if name != "" {
			indexed = append(indexed, indexedHop{hop{name: name, isStrict: kind != "LOOSE"}, index})
		}
	}
	slices.SortStableFunc(indexed, func(a, b indexedHop) int { return cmp.Compare(a.index, b.index) })
	hops := make([]hop, len(indexed))
	for i, h := range indexed {
		hops[i] = h.hop
	}
	return hops, nil
}

func (j *job) readSynchronization(v *tree.Value) {
	id := v.Get("synchronization-id").String()
	synchronization := gnpyfile.NewObject(v, id, &j.notes)
	synchronization.Skip("synchronization-id")
	vector := synchronization.Part("svec")
	j.groups = append(j.groups, group{id: id, line: v.Line, requests: vector.Names("request-id-number")})

	if vector.Get("relaxable").True() {
		vector.Note("relaxable is not modeled, so disjointness is binding, as it is in GNPy, in synchronization(s)")
	}
	kinds := strings.Fields(vector.Get("disjointness").String())
	slices.Sort(kinds)
	if !slices.Contains([]string{"", "link", "link node"}, strings.Join(kinds, " ")) {
		vector.Note("only links are kept disjoint, as in GNPy, whatever else is asked in synchronization(s)")
	}
	synchronization.NoteUnknownKeys()
}

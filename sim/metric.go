package sim

import "slices"

// Metric is something that a run measures. Its value is its CSV column.
type Metric string

// The metrics. Blocking and utilization are fractions.
const (
	// RequestBlocking is the share of requests that were blocked.
	RequestBlocking Metric = "rbp"
	// BandwidthBlocking weighs each request by its Gb/s, or its slots.
	BandwidthBlocking Metric = "bbp"
	// Utilization is the time average of the slots held on all links and cores,
	// guards included, over the capacity. Unlike Eq. 5 of Xu and Kim, it counts a
	// lightpath once for each hop.
	Utilization Metric = "utilization"
	// SignalUtilization leaves the guards out: the ratio of Zhang, Yeung and Jin.
	SignalUtilization Metric = "signal_utilization"
	// Hops and LengthKm are means over the requests that were carried, of their first leg.
	Hops     Metric = "hops"
	LengthKm Metric = "km"
	// The measures of [spectrum.Fragmentation], sampled at arrivals. For the
	// ratio, a run is too short if it is narrower than any block of the traffic.
	FragmentationRatio    Metric = "frag_ratio"
	ExternalFragmentation Metric = "frag_external"
	Entropy               Metric = "frag_entropy"
	FreeRuns              Metric = "free_runs"
	// DecisionNs is the wall time of a sample of Provision calls.
	DecisionNs Metric = "decision_ns"
	// Rescued is the share of requests that the defragmenter placed.
	Rescued Metric = "rescued"
	// Moved and DelaySlots are the lightpaths moved and the largest shift, as means
	// over the rescued requests.
	Moved      Metric = "moved"
	DelaySlots Metric = "delay_slots"
	// Interrupted is the share of carried services that a cut darkened at least once. One
	// that keeps a leg is not interrupted.
	Interrupted Metric = "interrupted"
	// Restored is the share of interruptions that were mended at once, on another route.
	Restored Metric = "restored"
	// Availability is the share of the services' time that they were lit. Restoring takes
	// no time.
	Availability Metric = "availability"
	// SlotBlocking weighs each request by the slots of its line rate's best mode, or those
	// that it asks for: Eq. 1 of Wang et al. With formats, a request has no width until it has
	// a path, so this is [BandwidthBlocking].
	SlotBlocking Metric = "slot_blocking"
	// EndToEndUtilization is Eq. 5 of Xu and Kim: signal slots times holding time, over the
	// capacity of all links times the time. A request counts its first lightpath once,
	// however many hops that has.
	EndToEndUtilization Metric = "end_to_end_utilization"
)

// BandUtilization returns the metric that is [Utilization] within one band.
func BandUtilization(band string) Metric { return Utilization + "_" + Metric(band) }

// Metrics lists all metrics, but for those of bands.
func Metrics() []Metric {
	return []Metric{
		RequestBlocking, BandwidthBlocking, Utilization, SignalUtilization, Hops, LengthKm,
		FragmentationRatio, ExternalFragmentation, Entropy, FreeRuns, DecisionNs, Rescued, Moved, DelaySlots,
		Interrupted, Restored, Availability, SlotBlocking, EndToEndUtilization,
	}
}

func (m Metric) isBlocking() bool {
	return m == RequestBlocking || m == BandwidthBlocking || m == SlotBlocking
}

// isLate reports whether a result file may lack the metric's sums.
func (m Metric) isLate() bool { return m == SlotBlocking || m == EndToEndUtilization }

// isOfRequests reports whether a group of requests has a value of its own.
func (m Metric) isOfRequests() bool {
	return m.isBlocking() || slices.Contains([]Metric{Hops, LengthKm, Rescued, Moved, DelaySlots}, m)
}

// counts returns the events that the metric is a share of, if it is one.
func (m Metric) counts(t *tally) (events, trials int64) {
	switch {
	case m.isBlocking():
		return t.Blocked, t.Requests
	case m == Rescued || m == Interrupted || m == Restored:
		num, den := m.ratio(t)
		return int64(num), int64(den)
	}
	return 0, 0
}

// ratio returns the sums whose ratio is the metric.
func (m Metric) ratio(t *tally) (num, den float64) {
	carried, sampled := float64(t.Requests-t.Blocked), float64(t.FragmentSamples)
	switch m {
	case RequestBlocking:
		return float64(t.Blocked), float64(t.Requests)
	case BandwidthBlocking:
		return t.BlockedBandwidth, t.OfferedBandwidth
	case SlotBlocking:
		return t.BlockedSlots, t.OfferedSlots
	case EndToEndUtilization:
		return t.EndToEndArea, t.CapacityArea
	case Utilization:
		return t.HeldArea, t.CapacityArea
	case SignalUtilization:
		return t.SignalArea, t.CapacityArea
	case Hops:
		return float64(t.Hops), carried
	case LengthKm:
		return t.Km, carried
	case FragmentationRatio:
		return t.Ratio, sampled
	case ExternalFragmentation:
		return t.External, sampled
	case Entropy:
		return t.Entropy, sampled
	case FreeRuns:
		return t.Runs, sampled
	case DecisionNs:
		return float64(t.TimedNs), float64(t.Timings)
	case Rescued:
		return float64(t.Rescued), float64(t.Requests)
	case Moved:
		return float64(t.Moved), float64(t.Rescued)
	case DelaySlots:
		return float64(t.DelaySlots), float64(t.Rescued)
	case Interrupted:
		return float64(t.Interrupted), carried
	case Restored:
		return float64(t.Restored), float64(t.Interruptions)
	case Availability:
		if t.ServiceTime == 0 {
			return t.Time, t.Time
		}
		return t.ServiceTime - t.DarkTime, t.ServiceTime
	}
	return 0, 0
}

package topoio

import (
	"math"

	"gonum.org/v1/gonum/spatial/r3"

	"github.com/flexgrid-go/eon/topology"
)

// Places are averaged as unit vectors, which know no date line and no poles.

func toVector(n topology.Node) r3.Vec {
	sinLon, cosLon := math.Sincos(n.Longitude * radian)
	sinLat, cosLat := math.Sincos(n.Latitude * radian)
	return r3.Vec{X: cosLat * cosLon, Y: cosLat * sinLon, Z: sinLat}
}

func toDegrees(v r3.Vec) (longitude, latitude float64) {
	return math.Atan2(v.Y, v.X) / radian, math.Atan2(v.Z, math.Hypot(v.X, v.Y)) / radian
}

// unitOr scales v to length 1, unless it is too short to have a direction.
func unitOr(v, otherwise r3.Vec) r3.Vec {
	if norm := math.Sqrt(r3.Norm2(v)); norm > 1e-12 {
		return r3.Scale(1/norm, v)
	}
	return otherwise
}

// along returns the point at a share of the way from a to b, on a great circle.
func along(a, b r3.Vec, share float64) r3.Vec {
	normal := r3.Cross(a, b)
	sin, cos := math.Sincos(share * math.Atan2(r3.Norm(normal), r3.Dot(a, b)))
	anyWay := unitOr(r3.Vec{X: -a.Y, Y: a.X}, r3.Vec{X: 1}) // will do between antipodes
	return r3.Add(r3.Scale(cos, a), r3.Scale(sin, unitOr(r3.Cross(normal, a), anyWay)))
}

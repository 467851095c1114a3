# a comment [
Creator "a [tool]"
graph [
  node [ id 0 label "K&#246;ln" graphics [ x 900 y 3 ] ]
  node [ id 1 label "Le Mans" ]
  node [ id 2 label "Gen&egrave;ve" ]
  edge [ source 0 target 1 dist 612.5 ]
  edge [ source 1 target 2 dist 1.48e3 ]
  edge [ source 2 target 0 dist 520.25 ]
]

Creator "freqc's tests"
graph [
  directed 0
  node [ id 1 label "north wall" vote "yes" graphics [ x 0 y 0 ] ]
  node [ id 2 label "east door" vote "no" graphics [ x 2.5 y 0 ] ]
  node [ id 3 label "long hall" vote "yes" ]
  node [ id 4 label "short hall" vote "yes" ]
  node [ id 5 label "caf&#233;" vote "no" ]
  edge [ source 1 target 2 weight 0.9 ]
  edge [ source 1 target 3 ]
  edge [ source 2 target 4 ]
  edge [ source 3 target 4 ]
  edge [ source 4 target 5 ]
]

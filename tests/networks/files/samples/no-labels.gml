Creator "test"
graph
[
  node [ id 7 ]
  node [ id 8 ]
  node [ id 9 ]
  edge [ source 7 target 8 ]
]

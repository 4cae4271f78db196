graph [
  node [ id 0 label "Lee" ]
  node [ id 1 label "Lee" ]
  node [ id 2 label "Ray" ]
  edge [ source 0 target 1 ]
  edge [ source 1 target 2 ]
]

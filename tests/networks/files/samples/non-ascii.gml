# a comment
graph [
  node [ id 0 label "Zoë #1" graphics [ label "no" id 5 ] ]
  node [ id 1 label "Andr&#233; [R&D]" ]
  node [ id 2 label "李 \"Li\" 明" ]
  edge [ source 0 target 1 ]
  edge [ source 1 target 2 ]
]

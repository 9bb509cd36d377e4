Creator "a text editor"
graph [
  label "Rhine"
  node [ id 0 label "K&#246;ln" Longitude 6.96 Latitude 50.94 ]
  node [ id 1 label "Hub" ]
  node [ id 2 label "Hub" ]
  node [ id 3 label "Alone" ]
  edge [ source 0 target 1 ]
  edge [ source 1 target 0 ]
  edge [ source 1 target 2 ]
  edge [ source 2 target 2 ]
]

Creator "a text editor"
graph [
  Note "Brackets ] and # marks in a string,
over two lines"
  node [ id 0 label "Zürich" Longitude 8.5 Latitude 47.4 ]
  node [ id 1 label "Gen&#232;ve" Longitude 6.1 Latitude 46.2 ]
  node [ id 2 label "Lyon" graphics [ x 4.8 y 45.8 ] ]
  edge [ source 0 target 1 id "e1" LinkSpeedRaw 1250.5 ]
  edge [ source 1 target 2 LinkSpeed "0.4" LinkSpeedUnits "K" ]
  edge [ source 0 target 2 capacity 2.5e3 ]
]

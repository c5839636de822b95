<?xml version="1.0" encoding="UTF-8"?>
<network xmlns="http://sndlib.zib.de/network" version="1.0">
 <networkStructure>
  <nodes coordinatesType="geographical">
   <node id="Zürich"><coordinates><x>8.5</x><y>47.4</y></coordinates></node>
   <node id="Genève"><coordinates><x>6.1</x><y>46.2</y></coordinates></node>
   <node id="Lyon"><coordinates><x>4.8</x><y>45.8</y></coordinates></node>
  </nodes>
  <links>
   <link id="L1"><source>Zürich</source><target>Genève</target>
    <preInstalledModule><capacity>1250.5</capacity><cost>0.0</cost></preInstalledModule></link>
   <link id="L2"><source>Genève</source><target>Lyon</target>
    <additionalModules>
     <addModule><capacity>400.0</capacity><cost>3.0</cost></addModule>
     <addModule><capacity>100.0</capacity><cost>1.0</cost></addModule>
    </additionalModules></link>
   <link id="L3"><source>Zürich</source><target>Lyon</target>
    <preInstalledModule><capacity>2500.0</capacity><cost>0.0</cost></preInstalledModule></link>
  </links>
 </networkStructure>
 <demands>
  <demand id="D1"><source>Zürich</source><target>Lyon</target><demandValue>3000.0</demandValue></demand>
  <demand id="D2"><source>Genève</source><target>Lyon</target><demandValue>1200.25</demandValue></demand>
  <demand id="D3"><source>Lyon</source><target>Zürich</target><demandValue>50.0</demandValue></demand>
 </demands>
</network>

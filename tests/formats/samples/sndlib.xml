<?xml version="1.0" encoding="UTF-8"?>
<network xmlns="http://sndlib.zib.de/network" version="1.0">
 <networkStructure>
  <nodes>
   <node id="Köln"><coordinates><x>6.96</x><y>50.94</y></coordinates></node>
   <node id="Bonn"><coordinates><x>7.10</x><y>50.73</y></coordinates></node>
   <node id="Trier"/>
  </nodes>
  <links>
   <link id="L1"><source>Köln</source><target>Bonn</target></link>
   <link id="L2"><source>Bonn</source><target>Trier</target></link>
  </links>
 </networkStructure>
 <demands><demand id="D1"><source>Köln</source><target>Trier</target></demand></demands>
</network>

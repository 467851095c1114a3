<?xml version="1.0" encoding="ISO-8859-1"?>
<network xmlns="http://sndlib.zib.de/network" version="1.0">
 <networkStructure>
  <nodes coordinatesType="geographical">
   <node id="West"><coordinates><x>0</x><y>0</y></coordinates></node>
   <node id="East"><coordinates><x>90</x><y>0</y></coordinates></node>
  </nodes>
  <links>
   <link id="L1"><source>West</source><target>East</target><routingCost>5</routingCost></link>
  </links>
 </networkStructure>
 <demands>
  <demand id="D1"><source>East</source><target>West</target><demandValue> 34.0 </demandValue></demand>
 </demands>
</network>

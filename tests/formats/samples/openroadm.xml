<network xmlns="urn:ietf:params:xml:ns:yang:ietf-network">
 <network-id>openroadm-topology</network-id>
 <node><node-id>A-DEG1</node-id><node-type>DEGREE</node-type><degree-attributes><avail-freq-maps><map-name>cband</map-name><start-edge-freq>191.325</start-edge-freq><freq-map-granularity>6.25</freq-map-granularity><freq-map>/wAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAP//</freq-map></avail-freq-maps></degree-attributes></node>
 <node><node-id>B-DEG1</node-id><node-type>DEGREE</node-type><degree-attributes><avail-freq-maps><map-name>cband</map-name><start-edge-freq>191.325</start-edge-freq><freq-map-granularity>6.25</freq-map-granularity><freq-map>/wAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAA//8A</freq-map></avail-freq-maps></degree-attributes></node>
 <node><node-id>XP-A</node-id><node-type>XPONDER</node-type></node>
 <link><link-id>A-DEG1 to B-DEG1</link-id><link-type>ROADM-TO-ROADM</link-type><source><source-node>A-DEG1</source-node></source><destination><dest-node>B-DEG1</dest-node></destination></link>
 <link><link-id>B-DEG1 to A-DEG1</link-id><link-type>ROADM-TO-ROADM</link-type><source><source-node>B-DEG1</source-node></source><destination><dest-node>A-DEG1</dest-node></destination></link>
</network>

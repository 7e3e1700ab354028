"""The shipped names that no other plugin may take, by kind.

They have been ritu's own since its first release, so no plugin can have had them. Never add one:
whatever else ritu ships gives way to a plugin or plan file that has the same name.
"""

NAMES = {
    "country": "pl us",
    "command": "export plot serve",
    "writer": ".csv .db .json .sqlite .sqlite3 .xlsx",
    "document": """
        f382-x f383-x f384-x f385-5 f385-x f386-x f387-13 f387-9 f497-x f595-x f635-7 f636-4 f637-x
        f748-x f749-x pl-uke-18-38ghz pl-uke-6-15ghz pl-uke-71-86ghz us-101.147
    """,
    "band": """
        f382-3800 f383-5925 f384-6425 f385-7125 f385-7250 f385-7425 f385-7435 f385-7550
        f385-annex-3-high f385-annex-3-low f385-x-7125 f385-x-7425 f386-7725 f386-8275 f387-10700
        f497-12750 f595-17700 f635-3400 f635-3600 f635-3700 f636-14400 f636-14500 f636-annex-1
        f637-21200 f637-22000 f748-24250 f749-37000 pl-10695 pl-12750 pl-14500 pl-31800 pl-6425
        pl-71000 pl-7425 pl-8275 us-10550 us-10700 us-12700 us-17700 us-21200 us-3700 us-5925
        us-6425 us-6525 us-6875
    """,
    "rule": """
        band-edge f385-5-a1-halves f385-5-a2-halves f385-5-alternation f385-5-antenna-group
        f385-5-f0 f385-5-halves f385-5-local-oscillator f385-5-plan-agreed f385-5-separation
        f385-5-wide-channel f387-13-alternation f387-13-barred-channel f387-13-edge-channel
        f387-13-equipment-112 f387-13-f0 f387-13-halves f387-13-joined-56 f387-13-joined-80
        f387-13-low-capacity f387-13-multi-carrier f387-9-alternation f387-9-antenna-group
        f387-9-below-band f387-9-edge-symbol-rate f387-9-f0 f387-9-halves f387-9-high-capacity
        f387-9-low-capacity f387-9-mixed-systems f387-9-multi-carrier f387-9-separate-antennas
        f387-9-single-antenna f635-7-adjacent-return f635-7-alternation f635-7-group-polarization
        f635-7-groups-differ f635-7-halves f635-7-multi-carrier f635-7-plan-agreed
        f636-4-antenna-group f636-4-both-polarizations f636-4-edge-symbol-rate f636-4-fr
        f636-4-halves f636-4-high-capacity f636-4-mixed-plans f636-4-option f636-4-radio-astronomy
        high-low overlap us-30-on-40 us-alternate-i us-alternate-o us-alternate-s us-dems-m
        us-low-power-s us-mobile-band us-not-primary-r us-outside-contiguous-states us-temporary-k
        us-unpaired-h us-unpaired-i us-unpaired-k us-unpaired-o
    """,
    "arrangement": """
        f382-x-29 f383-x-29.65 f384-x-40 f385-5-a1.1 f385-5-a1.4 f385-5-a1.5 f385-5-a2
        f385-5-a3-high f385-5-a3-low f385-5-r1-7275 f385-5-r1-7400 f385-5-r1-7575 f385-5-r1-7700
        f385-x-14-7275-d161 f385-x-14-7575-d154 f385-x-28-7275-d154 f385-x-28-7275-d161
        f385-x-28-7575-d161 f385-x-7-7575-d154 f386-x-28 f386-x-29.65 f387-13-a2 f387-13-a3-10
        f387-13-a3-20 f387-13-a3-5 f387-13-a4-112-d490 f387-13-a4-112-d530 f387-13-a4-14-d490
        f387-13-a4-14-d530 f387-13-a4-28-d490 f387-13-a4-28-d530 f387-13-a4-56-d490
        f387-13-a4-56-d530 f387-13-a4-7-d490 f387-13-a4-7-d530 f387-13-a5-10 f387-13-a5-20
        f387-13-a5-30 f387-13-a5-40 f387-13-a5-60 f387-13-a5-80 f387-13-note2 f387-13-r1.1
        f387-13-r1.1-11ch f387-13-r1.2 f387-13-r1.3-on-1.1 f387-13-r1.3-on-1.2 f387-9-a1.2
        f387-9-a2.2 f387-9-a2.3 f387-9-a2.4 f387-9-a4-11225 f387-9-a4-11265 f387-9-a6 f387-9-a7-10
        f387-9-a7-5 f387-9-r1 f387-9-r2 f387-9-r3-interleaved f387-9-r3-main f497-x-28 f497-x-3.5
        f497-x-7i f497-x-7s f595-x-110-d1010 f595-x-112-d1008 f595-x-14-d1008 f595-x-27.5-d1010
        f595-x-28-d1008 f595-x-3.5-d1008 f595-x-55-d1010 f595-x-56-d1008 f595-x-7-d1008
        f635-7-a1.1-fig2a f635-7-a1.1-fig2b f635-7-a1.2-group1 f635-7-a1.2-group2 f635-7-a1.4
        f635-7-note2 f635-7-r1 f636-4-a1 f636-4-a2-10 f636-4-a2-20 f636-4-a2-30 f636-4-a2-40
        f636-4-a2-5 f636-4-a2-50 f636-4-r1-28-d420 f636-4-r1-28-d490 f636-4-r1-28-d728
        f636-4-r2-14-d420 f636-4-r2-14-d490 f636-4-r2-14-d728 f636-4-r3-56-o1-d448
        f636-4-r3-56-o1-d490 f636-4-r3-56-o1-d728 f636-4-r3-56-o2-d420 f636-4-r3-56-o2-d518
        f636-4-r4-3.5-d420 f636-4-r4-3.5-d490 f636-4-r4-3.5-d728 f636-4-r4-3.5-shift-d420
        f636-4-r4-3.5-shift-d490 f636-4-r4-3.5-shift-d728 f636-4-r4-7-d420 f636-4-r4-7-d490
        f636-4-r4-7-d728 f636-4-r4-7-shift-d420 f636-4-r4-7-shift-d490 f636-4-r4-7-shift-d728
        f636-4-r5 f637-x-112-d1008 f637-x-112-d1232 f637-x-14-d1008 f637-x-14-d1232 f637-x-28-d1008
        f637-x-28-d1232 f637-x-3.5-d1008 f637-x-56-d1008 f637-x-7-d1008 f748-x-14 f748-x-28
        f748-x-3.5 f748-x-56 f748-x-7 f749-x-14 f749-x-28 f749-x-3.5 f749-x-56 f749-x-7 pl-uke-11a28
        pl-uke-11a40 pl-uke-13a14 pl-uke-13a28 pl-uke-13a3.5 pl-uke-13a3.5a pl-uke-13a7i
        pl-uke-13a7s pl-uke-15b14mon pl-uke-15b28 pl-uke-15b3.5mon pl-uke-15b7mon pl-uke-18b112
        pl-uke-18b14 pl-uke-18b28 pl-uke-18b3.5 pl-uke-18b56 pl-uke-18b7 pl-uke-23a112 pl-uke-23a14
        pl-uke-23a28 pl-uke-23a3.5 pl-uke-23a56 pl-uke-23a7 pl-uke-26b14 pl-uke-26b28 pl-uke-26b3.5
        pl-uke-26b56 pl-uke-26b7 pl-uke-32a112 pl-uke-32a14 pl-uke-32a28 pl-uke-32a3.5 pl-uke-32a56
        pl-uke-32a7 pl-uke-38a14 pl-uke-38a28 pl-uke-38a3.5 pl-uke-38a56 pl-uke-38a7
        pl-uke-75-85a1000 pl-uke-75-85a125 pl-uke-75-85a250 pl-uke-75-85a62.5 pl-uke-75-85a750
        pl-uke-7b14 pl-uke-7b28 pl-uke-7b28anal pl-uke-7b3.5 pl-uke-7b7 pl-uke-85a125 pl-uke-85a250
        pl-uke-85a62.5 pl-uke-8c14 pl-uke-8c28 pl-uke-8c7 pl-uke-g6a1 pl-uke-l6a29 pl-uke-u6a40
        us-101.147-h us-101.147-i1 us-101.147-i2 us-101.147-i3 us-101.147-i4 us-101.147-i5
        us-101.147-i6 us-101.147-i7 us-101.147-i8 us-101.147-i9 us-101.147-j1 us-101.147-j2
        us-101.147-j3 us-101.147-k1 us-101.147-k2 us-101.147-k3 us-101.147-k4 us-101.147-k5
        us-101.147-k6 us-101.147-k7 us-101.147-k7-temporary us-101.147-k8 us-101.147-l1
        us-101.147-l2 us-101.147-l3 us-101.147-l4 us-101.147-m1 us-101.147-m2 us-101.147-m3
        us-101.147-m4 us-101.147-m5 us-101.147-m6 us-101.147-o1 us-101.147-o2 us-101.147-o3
        us-101.147-o4 us-101.147-o5 us-101.147-o6 us-101.147-o7 us-101.147-o8 us-101.147-p2-i
        us-101.147-p2-ii us-101.147-p2-iii us-101.147-p2-iv us-101.147-p2-v us-101.147-r1
        us-101.147-r10 us-101.147-r11 us-101.147-r12 us-101.147-r2 us-101.147-r3 us-101.147-r4
        us-101.147-r5 us-101.147-r7 us-101.147-r8 us-101.147-r9 us-101.147-s1 us-101.147-s2
        us-101.147-s3 us-101.147-s4 us-101.147-s5 us-101.147-s6 us-101.147-s7
    """,
}

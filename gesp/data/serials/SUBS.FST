1 0 "title="v1
2 0 "library="v2
3 0 "edition="v3
4 0 "supplier="v4
6 0 "ends="v6

1 0 "subscription="v1
2 0 "title="v2
3 0 "status="v3
5 0 "due="v5
7 0 "year="v7
20 0 "claim="v20/"claim="v23

VERSION ?= 0.1.0

liblinelog.so: main.go go.mod
	go build -buildmode=c-shared -buildvcs=false -trimpath -ldflags '-s -w -X main.version=$(VERSION)' -o $@ .

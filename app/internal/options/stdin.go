package options

import (
	"context"
	"io"
)

// Interruptible ends a stream when ctx does, even while a silent pipe blocks its reader.
func Interruptible(ctx context.Context, stream io.Reader) io.Reader {
	return &cancellable{ctx: ctx, stream: stream, results: make(chan readResult, 1)}
}

type readResult struct {
	n   int
	err error
}

type cancellable struct {
	ctx     context.Context
	stream  io.Reader
	buffer  []byte
	results chan readResult
}

func (c *cancellable) Read(p []byte) (int, error) {
	if c.ctx.Err() != nil {
		return 0, io.EOF
	}
	if len(c.buffer) < len(p) {
		c.buffer = make([]byte, len(p))
	}
	go func() {
		n, err := c.stream.Read(c.buffer[:len(p)])
		c.results <- readResult{n, err}
	}()
	select {
	case r := <-c.results:
		return copy(p, c.buffer[:r.n]), r.err
	case <-c.ctx.Done():
		return 0, io.EOF
	}
}

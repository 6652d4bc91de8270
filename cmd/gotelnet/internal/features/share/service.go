package share

import "sync/atomic"

// Service is the output.Sink that feeds guests. It holds the Hub while sharing is switched on.
type Service struct{ hub atomic.Pointer[Hub] }

// Hub returns the open Hub, or nil.
func (s *Service) Hub() *Hub { return s.hub.Load() }

func (s *Service) Write(p []byte) (int, error) {
	if hub := s.Hub(); hub != nil {
		hub.Write(p)
	}
	return len(p), nil
}

// WriteToJob passes the server's data to the job that has the keys, if there is one.
func (s *Service) WriteToJob(p []byte) {
	if hub := s.Hub(); hub != nil {
		hub.WriteToJob(p)
	}
}

// End does nothing, because guests stay for the next connection.
func (s *Service) End() {}

// OwnerTyped resets the owner's idle time. It returns the keys, less any answer to a query that a
// guest's terminal has answered already.
func (s *Service) OwnerTyped(keys []byte) []byte {
	hub := s.Hub()
	if hub == nil {
		return keys
	}
	hub.Touch()
	return hub.oneAnswer(nil, keys)
}

// Close drops the guests and stops listening.
func (s *Service) Close() { s.Replace(nil) }

// Replace puts hub in use, and closes the one before it.
func (s *Service) Replace(hub *Hub) {
	if old := s.hub.Swap(hub); old != nil {
		old.Close()
	}
}

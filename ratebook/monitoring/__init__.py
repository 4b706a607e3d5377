"""What an operator can watch: the access log and the Prometheus metrics."""

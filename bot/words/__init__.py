"""Reading what an owner writes: its words and figures, and which listed phrases it holds."""

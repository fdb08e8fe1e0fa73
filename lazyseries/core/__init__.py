"""What the paper needs: series as lazy streams, and their inverse. It imports no other part."""

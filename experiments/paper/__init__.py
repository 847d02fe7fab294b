"""What the paper prints and claims (doi:10.1155/2014/402616, CC BY), and checks of both."""

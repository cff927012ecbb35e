pathloom_layer(editing USES formats search)

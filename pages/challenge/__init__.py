"""The Challenge page: a scene, a goal and some moves, all in a link."""

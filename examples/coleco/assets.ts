// Any codec will do in place of dan0alt, with no change to main.c. These tables go into one pool, where each starts
// with another's bytes in its window: the size table says which steals from which.

import './art/title.png?dan0alt'
import './art/meadow.tmx?as=bg&dan0alt'

// The same map again, as a table of tile numbers for the firefly to bump into.
import './art/meadow.tmx?as=level&name=ground&to=ram&dan0alt'

// Each frame has three colours, so it becomes three sprites.
import './art/firefly.png?as=sprites&frame=16&merge&dan0alt'

// Every import here becomes labels in build/assets. Change the codec after the ?, and the game needs no edit.
import './art/title.png?auto'
